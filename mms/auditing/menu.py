"""Audits in the menu, and their findings on the market operator's home page."""

from collections.abc import Iterator

from mms.auditing import queries
from mms.core import web
from mms.core.actors import Actor, Role
from mms.core.text import msg


def _findings(actor: Actor) -> Iterator[web.Task]:
    if (audit := queries.latest_finished(actor=actor)) and audit.finding_count:
        text = msg("Findings of audit {number}: {count}", number=audit.pk, count=audit.finding_count)
        yield web.Task(text, web.url("auditing:audit", audit.pk), "bad")


MENU = [web.Entry(web.Section.MARKET, msg("Database audits"), "auditing:audits")]
WAITING = [web.Waiting((Role.MARKET_OPERATOR,), _findings)]
