"""The market operator's pages for a day that cannot run its usual course."""

from collections.abc import Mapping
from datetime import datetime

from markets.dayahead import operations
from markets.dayahead.queries import progress
from markets.dayahead.rules.kinds import Deadline, InterventionKind
from markets.dayahead.views.console import OperatorPage
from mms.core import calendar, rulebook, web
from mms.core.quantities import price
from mms.core.rules.parameters import PRICE_CAP
from mms.core.text import msg
from mms.core.web import fields


def _reason() -> dict[str, fields.Field]:
    return {"reason": fields.Text(msg("Reason"), help=msg("It is announced to everybody."))}


def _time_fields(*required: Deadline) -> dict[str, fields.Field]:
    return {deadline.value: fields.Instant(deadline.label, required=deadline in required) for deadline in Deadline}


def _asked(times: Mapping[str, datetime | None]) -> dict[Deadline, datetime]:
    return {Deadline(name): time for name, time in times.items() if time}


class Interventions(OperatorPage):
    title = msg("Intervene in the day-ahead market")

    def blocks(self) -> web.Blocks:
        rules, published = rulebook.on(self.day), progress.publication(self.day)
        usual = progress.usual_deadlines(rules)
        rows = [{"name": d.label, "usual": usual[d], "due": time} for d, time in progress.deadlines(rules).items()]
        yield self.tabs()
        columns = [
            web.Column("name", msg("Deadline")),
            web.Column("usual", msg("Usual")),
            web.Column("due", msg("Due")),
        ]
        yield web.Table(msg("Deadlines"), rows, columns)
        if published and published.auction.is_final:
            yield web.Note(msg("The prices for {day} are final.", day=self.day))
        else:
            yield from self._forms(rules[PRICE_CAP])
        columns = [
            web.Column("made_at", msg("Announced")),
            web.Column("kind", msg("Type"), choices=InterventionKind),
            web.Column("announcement", msg("Announcement"), "wording"),
            web.Column("reason", msg("Reason")),
            web.Column("made_by", msg("By")),
        ]
        yield web.Table(
            msg("Announcements"), progress.interventions(self.day), columns, empty=msg("None for this day.")
        )

    def _forms(self, cap_kurus: int) -> web.Blocks:
        actor, day, done = self.actor, self.day, msg("Done, and announced to everybody.")
        yield web.Form(
            msg("Move deadlines (DUY 65(2))"),
            {**_time_fields(), **_reason()},
            lambda reason, **times: operations.move_deadlines(actor=actor, day=day, times=_asked(times), reason=reason),
            help=msg(
                "A deadline left empty keeps its distance from the one before. Moving a gate that has closed reopens "
                "it, and voids the runs so far. Balancing offers cannot be made until prices are final."
            ),
            button=msg("Move"),
            done=done,
        )
        yield web.Form(
            msg("Reopen the gate with a higher cap (DUY 60(4))"),
            {
                "cap_kurus": fields.Price(msg("New price cap"), help=msg("Now {cap}.", cap=price(cap_kurus))),
                **_time_fields(Deadline.GATE),
                **_reason(),
            },
            lambda cap_kurus, reason, **times: operations.reopen_gate(
                actor=actor, day=day, cap_kurus=cap_kurus, times=_asked(times), reason=reason
            ),
            help=msg(
                "For a day on which supply fell short of demand. The cap holds for this day alone, in every market."
            ),
            confirm=msg("Void this day's runs and collect orders again?"),
            button=msg("Reopen"),
            done=done,
            folded=not progress.is_short_of_supply(day),
        )
        yield web.Form(
            msg("Fall back on a similar day (DUY 65(2))"),
            {"similar_day": fields.Day(msg("Similar day"), initial=day - calendar.DAY), **_reason()},
            lambda similar_day, reason: operations.fall_back(
                actor=actor, day=day, similar_day=similar_day, reason=reason
            ),
            help=msg("For a day that cannot be cleared. It takes the similar day's prices, volumes and amounts."),
            confirm=msg("These results are final at once, and cannot be taken back. Go on?"),
            button=msg("Fall back"),
            done=done,
            folded=True,
        )
