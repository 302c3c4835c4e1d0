"""Django's settings. All that differs between installations comes from the environment."""

from mms.settings.mail import *  # noqa: F403
from mms.settings.monitoring import *  # noqa: F403
from mms.settings.services import *  # noqa: F403
from mms.settings.web import *  # noqa: F403
