"""Which contract somebody has on the screen. Only a sandbox keeps this, for its invented traders."""

from django.conf import settings
from django.core.cache import cache

from markets.intraday.rules import contracts
from markets.intraday.rules.contracts import Contract
from mms.core import outages

_KEY = "intraday.watched"
_SECONDS = 10


def note(contract: Contract) -> None:
    if settings.SANDBOX:
        with outages.redis_optional():
            cache.set(_KEY, str(contract), _SECONDS)


def watched() -> Contract | None:
    """The contract that a screen asked for last, if one did in the last few seconds."""
    name = cache.get(_KEY)
    return contracts.parse(name) if name else None
