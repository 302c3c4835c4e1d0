"""A few supplier switches. Only a meter that the demo already reads can come to change hands."""

from mms.core import calendar, clock
from mms.core.text import msg
from mms.sandbox.demo import cast
from mms.sandbox.demo.wording import typed
from registration.models import Meter
from registration.operations.switching import answers, applications
from registration.rules.switching import Answer, Claim

_MALL, _MALL_NUMBER = "M-CARSI", "1234567890"


def apply_for_examples(region: str) -> None:
    """On the first of a month: one change awaits its answer, and of two new consumers neither comes about."""
    actors, today = cast.actors(), clock.today()
    for site in cast.SITES:
        if site.code.endswith("-DB"):
            answers.set_region_unit(actor=actors[cast.MARKET_OPERATOR], unit=site.code, region=region, valid_from=today)
    Meter.objects.filter(code=_MALL).update(consumer_name="Örnek Çarşı", consumer_number=_MALL_NUMBER)
    signed_on = today - 5 * calendar.DAY
    claims = [
        Claim(_MALL, "CIMENTO", _MALL_NUMBER, signed_on),
        Claim("M-FIRIN", "CIMENTO", "1111111114", signed_on, "Örnek Fırın", "BATI-DB"),
        Claim("M-OTEL", "CIMENTO", "11111111110", signed_on, "Örnek Otel", "GUNEY-DB"),
    ]
    applications.claim_consumers(actor=actors["sanayi"], claims=claims)
    answers.answer(actor=actors["bati"], answers=[Answer("M-FIRIN", False, typed(msg("The last bill is unpaid.")))])
    applications.withdraw(actor=actors["sanayi"], meters=["M-OTEL"], form="İptal formu 1")
