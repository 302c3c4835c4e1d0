"""Objections to a trade. An upheld one cancels it for both sides."""

from markets.intraday import operations
from markets.intraday.queries import own
from markets.intraday.rules.kinds import OBJECTION_KIND
from markets.intraday.rules.parameters import DECISION_MINUTES, OBJECTION_MINUTES
from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor
from mms.core.errors import refusal
from mms.core.models import Objection
from mms.core.objections import Kind, Subject
from mms.core.text import msg


def _admit(actor: Actor, trade_id: int) -> Subject:
    actor.require_participant()
    trade = own.trade(actor=actor, trade_id=trade_id)
    now, rules = clock.now(), rulebook.on(trade.day)
    if trade.is_cancelled:
        raise refusal(msg("Trade {number} has already been cancelled.", number=trade.pk))
    if now >= (until := trade.traded_at + rules[OBJECTION_MINUTES] * calendar.MINUTE):
        raise refusal(msg("Objections to trade {number} were taken until {time}.", number=trade.pk, time=until))
    title = msg("Intraday trade {number} in {contract}", number=trade.pk, contract=trade.contract)
    return Subject(title, trade.day, now + rules[DECISION_MINUTES] * calendar.MINUTE, f"/intraday/trades/{trade.pk}/")


def _cancel(actor: Actor, objection: Objection) -> None:
    operations.cancel_trade(actor=actor, objection=objection)


OBJECTION_KINDS = [Kind(OBJECTION_KIND, msg("Intraday trade"), _admit, _cancel)]
