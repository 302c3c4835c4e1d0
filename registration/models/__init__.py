"""The register. Codes and names identify; every other fact has its period of validity."""

from registration.models.applications import *  # noqa: F403
from registration.models.meters import *  # noqa: F403
from registration.models.participants import *  # noqa: F403
from registration.models.standing import *  # noqa: F403
from registration.models.switching import *  # noqa: F403
from registration.models.unit_requests import *  # noqa: F403
from registration.models.units import *  # noqa: F403
from registration.models.users import *  # noqa: F403
