"""Supplier switching: the month's list, and a page for each thing that one can do about it."""

from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

from mms.core import calendar, clock, timetable, web
from mms.core.actors import USER_ROLES, Duty, Role
from mms.core.quantities import Figure
from mms.core.text import Message, msg
from mms.core.web import Column, fields
from registration.imports import switching as imports
from registration.operations.switching import answers, applications
from registration.queries import switching as queries
from registration.rules import switching as rules
from registration.rules.switching import Answer, Claim, SwitchKind, SwitchState, Verdict
from registration.views import _parts

_STATE_TONES: dict[Any, Any] = {"approved": "good", "effective": "good", "rejected": "bad", "lapsed": "warn"}
_VERDICT_TONES: dict[Any, Any] = {"approved": "good", "silent": "good", "rejected": "bad", "awaited": "warn"}
_WHO = [
    Column("meter", msg("Meter"), search=True),
    Column("consumer_name", msg("Consumer"), search=True),
    Column("kind", msg("Kind"), choices=SwitchKind),
]


def _meter() -> dict[str, Any]:
    return {"meter": fields.Text(msg("Meter"))}


class _SwitchingPage(web.Page):
    title = msg("Supplier switching")

    def tabs(self) -> web.Tabs:
        return web.Tabs(
            *(web.Link(text, web.url(f"registration:{name}")) for text, name, page in _TABS if self._may_open(page))
        )

    def _may_open(self, page: type[web.Page]) -> bool:
        return self.actor.role in page.roles

    def gate(self, event: str) -> tuple[bool, web.Note]:
        """Whether this user can still act this month, and a note that says so."""
        if self.actor.role is Role.PARTICIPANT and Duty.TRADE not in self.actor.duties:
            return False, web.Note(msg("This needs the {duty} right. Ask your administrator.", duty=Duty.TRADE.label))
        due = timetable.due_at(event, calendar.month_of(clock.today()))
        if clock.now() < due:
            return True, web.Note(msg("Open until {time}, for effect on the first of next month.", time=due))
        return False, web.Note(
            msg("Closed at {time}. It opens again on the first of next month.", time=due), tone="warn"
        )


class Switches(_SwitchingPage):
    roles, picker = USER_ROLES, "month"

    def default_date(self) -> date:
        return calendar.month_of(clock.today())

    def blocks(self) -> web.Blocks:
        self.subtitle = msg("For effect on {day}", day=calendar.add_months(self.month, 1))
        counts = queries.counts(actor=self.actor, month=self.month)
        yield self.tabs()
        yield web.Tiles(
            web.Tile(msg("Under way"), sum(counts[state] for state in rules.OPEN)),
            web.Tile(msg("Approved"), sum(counts[state] for state in rules.GRANTED)),
            web.Tile(msg("Applications close"), timetable.due_at(rules.APPLY, self.month)),
            web.Tile(msg("Answers close"), timetable.due_at(rules.ANSWER, self.month)),
        )
        is_supplier = self.actor.role is Role.PARTICIPANT
        columns = [
            _WHO[0],
            Column("state", msg("State"), choices=SwitchState, tones=_STATE_TONES),
            *_WHO[1:],
            None if is_supplier else Column("old_supplier_code", msg("Old supplier")),
            Column("unit_code", msg("To my unit")) if is_supplier else Column("applicant_code", msg("Applicant")),
            Column("form_date", msg("Form dated")) if self.actor.role is Role.MARKET_OPERATOR else None,
            _verdict("supplier_verdict", msg("Supplier's answer")),
            _verdict("reader_verdict", msg("Reader's answer")),
            Column(lambda row: row.remark or (msg("Contested") if row.is_contested else None), msg("Remark")),
            Column(_index, msg("Index (kWh)")) if any(counts[state] for state in rules.GRANTED) else None,
        ]
        rows = queries.switches(actor=self.actor, month=self.month)
        yield web.Table(msg("Switches"), rows, columns, empty=msg("No applications in this month."))


def _verdict(field: str, label: Message) -> Column:
    """No answer is awaited on an application that is closed."""

    def read(row: Any) -> object:
        verdict = getattr(row, field)
        return None if verdict == Verdict.AWAITED and row.state not in rules.OPEN else verdict

    return Column(read, label, choices=Verdict, tones=_VERDICT_TONES, field=field)


def _index(row: Any) -> Figure | None:
    return None if row.index_wh is None else Figure(Decimal(row.index_wh).scaleb(-3), "")


class Apply(_SwitchingPage):
    roles = (Role.PARTICIPANT,)

    def blocks(self) -> web.Blocks:
        is_open, note = self.gate(rules.APPLY)
        yield from (self.tabs(), note)
        if is_open:
            yield web.Row(self._claim(), web.Upload(imports.CLAIM_FILE))
            remove = web.Form(
                msg("Stop supplying a consumer"),
                _meter(),
                lambda meter: applications.remove_consumers(actor=self.actor, meters=[meter]),
                button=msg("Apply for removal"),
                done=msg("The application is entered."),
            )
            yield web.Row(remove, web.Upload(imports.REMOVAL_FILE))

    def _claim(self) -> web.Form:
        day, new = calendar.add_months(clock.today(), 1), msg("Only for a meter that is not yet registered.")
        units = [(code, code) for code in queries.own_unit_codes(actor=self.actor, day=day)]
        lacking = "" if units else msg("You need a consumption unit first. Apply for one under Units.")
        areas = [(area.unit.code, area.unit.name) for area in queries.region_units(day)]
        entries = {
            **_meter(),
            "unit": fields.Choice(msg("To my unit"), units, help=lacking),
            "consumer_number": fields.Text(msg("Consumer number"), help=msg("Tax (VKN) or identity number (TCKN).")),
            "signed_on": fields.Day(msg("Form dated"), help=msg("The purchase and sale notification form.")),
            "region_unit": fields.Choice(
                msg("Region's unit"), areas, required=False, help=msg("Only for a consumer without a supplier.")
            ),
            "consumer_name": fields.Text(msg("Consumer"), required=False, help=new),
            "profile_group": fields.Text(msg("Profile group"), required=False, help=msg("Empty for an hourly meter.")),
            **_parts.losses(),
        }

        def submit(**values: Any) -> int:
            given = {name: value for name, value in values.items() if value is not None}
            return applications.claim_consumers(actor=self.actor, claims=[Claim(**given)])

        done = msg("The application is entered.")
        return web.Form(msg("Supply a consumer"), entries, submit, button=msg("Apply to supply"), done=done)


class Withdraw(_SwitchingPage):
    roles = (Role.PARTICIPANT,)

    def blocks(self) -> web.Blocks:
        is_open, note = self.gate(rules.ANSWER)
        yield from (self.tabs(), note)
        if is_open:
            hint = msg("The reference of the form by which the consumer agrees.")
            reference = {"form": fields.Text(msg("Cancellation form"), help=hint)}
            form = web.Form(
                msg("Withdraw an application"),
                _meter() | reference,
                lambda meter, form: applications.withdraw(actor=self.actor, meters=[meter], form=form),
                button=msg("Withdraw"),
                done=msg("The application is withdrawn."),
            )
            yield web.Row(form, web.Upload(imports.WITHDRAWAL_FILE, fields=reference))


class Answers(_SwitchingPage):
    roles = (Role.PARTICIPANT, Role.METER_READER)

    def blocks(self) -> web.Blocks:
        is_open, note = self.gate(rules.ANSWER)
        yield from (self.tabs(), note)
        if not is_open:
            return
        terms = [Column("profile_group", msg("Profile group")), *_parts.LOSSES]
        yield web.Table(
            msg("Awaiting your answer"),
            queries.awaited(actor=self.actor, month=calendar.month_of(clock.today())).order_by("meter"),
            [
                *_WHO,
                Column("consumer_number", msg("Consumer number")),
                *(terms if not self.actor.participant_id else ()),
            ],
            actions=[web.RowAction(msg("Approve"), lambda row: self._answer(Answer(row.meter, True)))],
            help=msg("What you leave unanswered counts as approved (DUY 30/A(7))."),
            empty=msg("Nothing awaits your answer."),
        )
        reject = web.Form(
            msg("Reject a switch"),
            _meter() | {"reason": fields.Text(msg("Reason"), lines=3, help=msg("The applicant reads this."))},
            lambda meter, reason: self._answer(Answer(meter, False, reason)),
            button=msg("Reject"),
            done=msg("The switch is rejected."),
        )
        yield web.Row(reject, web.Upload(imports.ANSWER_FILE))

    def _answer(self, answer: Answer) -> int:
        return answers.answer(actor=self.actor, answers=[answer])


class Processing(_SwitchingPage):
    roles = (Role.MARKET_OPERATOR,)

    def blocks(self) -> web.Blocks:
        is_open, note = self.gate(rules.PROCESS)
        yield from (self.tabs(), note)
        if is_open:
            grounds = {"applicant": _parts.participant_choice(msg("Applicant")), "reason": fields.Text(msg("Reason"))}
            form = web.Form(
                msg("Reject an application"),
                _meter() | grounds,
                lambda meter, **given: answers.strike_out(actor=self.actor, meters=[meter], **given),
                button=msg("Reject"),
                done=msg("The switch is rejected."),
            )
            yield web.Row(form, web.Upload(imports.STRIKE_FILE, fields=grounds))


class Indexes(_SwitchingPage):
    roles, picker = (Role.METER_READER, Role.MARKET_OPERATOR), "month"

    def default_date(self) -> date:
        return calendar.add_months(clock.today() + calendar.DAY, -1)

    def blocks(self) -> web.Blocks:
        enter = partial(answers.enter_indexes, actor=self.actor, month=self.month)
        form = web.Form(
            msg("Index at the end of {day}", day=calendar.days_of_month(self.month)[-1]),
            _meter() | {"index_wh": fields.Units(msg("Index (kWh)"), places=3)},
            lambda meter, index_wh: enter(indexes=[(meter, index_wh)]),
            button=msg("Enter the index"),
            done=msg("The index is entered."),
            name="index",
        )
        yield self.tabs()
        yield web.Row(form, web.Upload(imports.INDEX_FILE, given={"month": self.month}))
        granted = queries.switches(actor=self.actor, month=self.month).filter(state__in=rules.GRANTED)
        columns = [_WHO[0], Column(_index, msg("Index (kWh)")), *_WHO[1:]]
        yield web.Table(msg("Switched meters"), granted, columns, empty=msg("No switch was approved in this month."))


class RegionUnits(_SwitchingPage):
    roles = (Role.MARKET_OPERATOR,)

    def blocks(self) -> web.Blocks:
        columns = [Column("unit.code", msg("Unit")), Column("region.name", msg("Region")), *_parts.PERIOD]
        form = web.Form(
            msg("Name a region's unit"),
            {"unit": fields.Text(msg("Unit code")), "region": _parts.region_choice(), **_parts.from_day()},
            partial(answers.set_region_unit, actor=self.actor),
            help=msg("New eligible consumers are subtracted from it. Without a region, it ceases to be one."),
        )
        empty = msg("None is named. A region's consumers cannot take a supplier until its unit is named here.")
        yield self.tabs()
        yield web.Row(web.Table(msg("Regions' units"), queries.region_units(), columns, empty=empty), form)


_TABS: list[tuple[Message, str, type[web.Page]]] = [
    (msg("Switches"), "switches", Switches),
    (msg("Apply"), "switching-apply", Apply),
    (msg("Answer"), "switching-answers", Answers),
    (msg("Withdraw"), "switching-withdraw", Withdraw),
    (msg("Processing"), "switching-processing", Processing),
    (msg("First indexes"), "switching-indexes", Indexes),
    (msg("Regions' units"), "region-units", RegionUnits),
]
