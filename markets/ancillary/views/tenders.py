"""Every service's tenders: the list, the announcement, and a tender with its bids and awards."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from functools import cached_property, partial
from typing import Any

from markets.ancillary.models.tenders import Bid, Tender
from markets.ancillary.operations import tenders as operations
from markets.ancillary.operations.tender_kinds import TenderKind, Term, kind_of, tender_kinds
from markets.ancillary.queries import qualification
from markets.ancillary.queries import tenders as queries
from markets.ancillary.rules.services import KW_PER_MW, Service, power
from markets.ancillary.rules.tenders import MAX_LEVELS, Status, Step, in_hour
from markets.ancillary.views.power import power_column, power_field
from mms.core import calendar, clock, web
from mms.core.actors import Role
from mms.core.errors import Problem, refuse_any
from mms.core.quantities import Figure, to_decimal
from mms.core.text import msg
from mms.core.web import Column, GridColumn, fields
from registration.queries import register

_TONES = {"open": "info", "awarded": "good"}
_LEVELS = range(1, MAX_LEVELS + 1)


def _term_fields(terms: Sequence[Term]) -> dict[str, fields.Field]:
    return {t.key: fields.Units(t.label, places=t.places, unit=t.unit, required=t.required) for t in terms}


def _take_terms(terms: Sequence[Term], typed: dict[str, Any]) -> dict[str, int]:
    return {term.key: value for term in terms if (value := typed.pop(term.key)) is not None}


def _kilowatts(rows: web.GridValues, key: str) -> list[int]:
    return [(row[key] or 0) * KW_PER_MW for row in rows]


def _address(tender: Tender) -> str:
    return web.url("ancillary:tender", tender.pk)


class Tenders(web.Page):
    roles = qualification.READERS
    title = msg("Ancillary service tenders")

    def blocks(self) -> web.Blocks:
        if self.actor.role is Role.SYSTEM_OPERATOR:
            yield web.Buttons(web.Link(msg("Announce a tender"), web.url("ancillary:new-tender")))
        yield web.Table(
            msg("Tenders"),
            queries.tenders(actor=self.actor),
            [
                Column("service", msg("Service"), choices=Service, link=_address),
                Column("title", msg("Title")),
                Column("valid_from", msg("First day")),
                Column(lambda row: row.valid_to - calendar.DAY, msg("Last day"), field="valid_to"),
                Column(lambda row: power(max(row.need_kw)), msg("Highest need")),
                Column("closes_at", msg("Bids until")),
                Column("status", msg("Status"), choices=Status, tones=_TONES),
            ],
            empty=msg("No tender has been announced."),
        )


class NewTender(web.Page):
    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("Announce a tender")
    picker = "day"
    default_offset = 2

    def blocks(self) -> web.Blocks:
        kind = kind_of(self.choose("service", msg("Service"), [(each, each.label) for each in tender_kinds()]))
        closes_at = operations.last_award_time(self.day) - 30 * calendar.MINUTE
        common: dict[str, fields.Field] = {
            "title": fields.Text(msg("Title or section"), required=False),
            "closes_at": fields.Instant(msg("Bids until"), initial=closes_at),
            "ceiling_kurus": fields.Lira(msg("Highest price"), unit=kind.price_unit, required=False),
            **_term_fields(kind.tender_terms),
            "conditions": fields.Text(msg("Technical conditions"), lines=2, required=False),
        }
        announce = partial(operations.announce, actor=self.actor, service=kind.service)
        after: dict[str, Any] = {"button": msg("Announce"), "done": msg("The tender is announced."), "then": _address}

        def by_hour(rows: web.GridValues, *, closes_at: datetime, **typed: Any) -> Tender:
            need_kw = _kilowatts(rows, "need_kw")
            pairs = zip(rows, need_kw, strict=True)
            least_kw = [kw if row["least_kw"] is None else row["least_kw"] * KW_PER_MW for row, kw in pairs]
            return announce(valid_from=self.day, closes_at=closes_at, need_kw=need_kw, least_kw=least_kw, **typed)

        def for_a_term(*, need_kw: int, **typed: Any) -> Tender:
            terms = _take_terms(kind.tender_terms, typed)
            return announce(need_kw=[need_kw], terms=terms, **typed)

        def need_on(day: date) -> list[dict[str, int]]:
            last = queries.tenders(actor=self.actor, service=kind.service).filter(valid_from=day).first()
            pairs = zip(last.need_kw, last.least_kw, strict=True) if last else ()
            return [{"need_kw": need // KW_PER_MW, "least_kw": least // KW_PER_MW} for need, least in pairs]

        if kind.hourly:
            columns = [GridColumn("need_kw", msg("Need (MW)")), GridColumn("least_kw", msg("At least (MW), if less"))]
            rows = web.hour_rows(self.day)
            return [web.Grid(msg("Hourly need"), rows, columns, fields=common, submit=by_hour, copy=need_on, **after)]
        term = {
            "valid_from": fields.Day(msg("First day"), initial=self.day),
            "valid_to": fields.Day(msg("Ends"), help=msg("The first day on which it no longer holds.")),
            "need_kw": power_field(msg("Need")),
            "region": fields.Text(msg("Region"), required=False),
        }
        return [web.Form(kind.service.label, {**term, **common}, for_a_term, **after)]


def _typed_steps(rows: web.GridValues) -> list[Step]:
    steps, problems = [], []
    for hour, row in enumerate(rows):
        for level in _LEVELS:
            price_kurus, mw = row[f"price{level}"], row[f"mw{level}"]
            if price_kurus is not None and mw is not None:
                steps.append(Step(hour, price_kurus, mw * KW_PER_MW))
            elif (price_kurus, mw) != (None, None):
                cause = msg("Give both the price and the megawatts.")
                problems.append(Problem(in_hour(hour, cause), place={"hour": hour, "level": level}))
    refuse_any(problems)
    return steps


def _grid_values(bid: Bid | None, hours: int) -> list[dict[str, int]]:
    rows: list[dict[str, int]] = [{} for _ in range(hours)]
    for hour, price_kurus, volume_kw in bid.steps if bid else ():
        if hour < hours:
            level = len(rows[hour]) // 2 + 1
            rows[hour] |= {f"price{level}": price_kurus, f"mw{level}": volume_kw // KW_PER_MW}
    return rows


class TenderPage(web.Page):
    roles = qualification.READERS

    @cached_property
    def tender(self) -> Tender:
        return queries.tender(self.kwargs["tender_id"])

    @cached_property
    def kind(self) -> TenderKind:
        return kind_of(self.tender.service)

    @cached_property
    def bids(self) -> list[Bid]:
        return queries.bids(actor=self.actor, tender_id=self.tender.pk)

    def _price(self, kurus: int) -> Figure:
        return Figure(to_decimal(kurus, 2), self.kind.price_unit)

    def blocks(self) -> web.Blocks:
        tender = self.tender
        self.title = msg("{service} from {day}", service=self.kind.service.label, day=tender.valid_from)
        self.subtitle = tender.title
        is_open, has_closed = tender.status == Status.OPEN, clock.now() >= tender.closes_at
        yield web.Row(self._facts(), self._chart())
        if self.actor.role is Role.PARTICIPANT and is_open and not has_closed:
            yield self._bidding()
        if self.actor.role is Role.SYSTEM_OPERATOR and is_open:
            yield self._awarding() if has_closed else None
            reason = {"reason": fields.Text(msg("Reason"), max_length=500)}
            cancel = partial(operations.cancel, actor=self.actor, tender_id=tender.pk)
            yield web.Form(msg("Cancel the tender"), reason, cancel, button=msg("Cancel the tender"), folded=True)
        if tender.status == Status.AWARDED and self.kind.hourly:
            address = web.url("ancillary:reserve", day=tender.valid_from, service=tender.service)
            yield web.Buttons(web.Link(msg("Obligations and units"), address))
        yield self._bid_table()

    def _facts(self) -> web.Facts:
        tender, kind = self.tender, self.kind
        facts: list[tuple[web.Label, object]] = [
            (msg("Status"), web.Badge(Status(tender.status).label, "good" if tender.awarded_kw else "muted")),
            (msg("Last day"), tender.valid_to - calendar.DAY),
            (msg("Bids until"), tender.closes_at),
            (msg("Bids are made"), msg("By unit") if kind.by_unit else msg("By company")),
            (msg("Price"), kind.pricing.label),
            (msg("Highest price"), None if tender.ceiling_kurus is None else self._price(tender.ceiling_kurus)),
            (msg("Region"), tender.region),
            *((t.label, t.show(tender.terms[t.key])) for t in kind.tender_terms if t.key in tender.terms),
            (msg("Technical conditions"), tender.conditions),
            (msg("Reason"), tender.reason),
        ]
        if not kind.hourly:
            facts.append((msg("Need"), power(tender.need_kw[0])))
            facts += [(msg("Awarded"), power(kw)) for kw in tender.awarded_kw]
        return web.Facts(msg("Tender"), [(label, value) for label, value in facts if value not in (None, "")])

    def _chart(self) -> web.Chart | None:
        tender = self.tender
        if not self.kind.hourly:
            return None
        series = [web.Series(msg("Need"), tender.need_kw, "step", places=3)]
        if tender.least_kw != tender.need_kw:
            series.append(web.Series(msg("At least"), tender.least_kw, "step", places=3))
        if tender.awarded_kw:
            prices = [kurus if kw else None for kw, kurus in zip(tender.awarded_kw, tender.prices_kurus, strict=True)]
            series.insert(0, web.Series(msg("Awarded"), tender.awarded_kw, "bar", places=3))
            series.append(web.Series(msg("Capacity fee"), prices, "step", places=2, right=True))
        labels = web.hour_labels(tender.valid_from)
        return web.Chart(msg("By the hour"), series, labels=labels, unit="MW", right_unit=self.kind.price_unit)

    def _bidding(self) -> web.Block:
        tender, kind, own_id = self.tender, self.kind, self.actor.require_participant()
        codes = [row.unit.code for row in register.unit_registrations(tender.valid_from).filter(participant_id=own_id)]
        if kind.needs_certificate:
            find = qualification.qualified if kind.hourly else qualification.certified
            codes = [c.unit.code for c in find(kind.service, tender.valid_from).values() if c.participant_id == own_id]
        if not codes:
            return web.Note(msg("You have no unit that is qualified for this tender (ASR 8)."), tone="warn")
        unit = self.choose("unit", msg("Unit"), [(code, code) for code in codes]) if kind.by_unit else ""
        submit = partial(operations.submit_bid, actor=self.actor, tender_id=tender.pk, unit=unit)

        def own_bid(bids: Sequence[Bid]) -> Bid | None:
            return next((bid for bid in bids if (bid.unit.code if bid.unit else "") == unit), None)

        def bid_on(day: date) -> list[dict[str, int]]:
            other = queries.tenders(actor=self.actor, service=kind.service).filter(valid_from=day).first()
            bids = queries.bids(actor=self.actor, tender_id=other.pk) if other else []
            return _grid_values(own_bid(bids), len(tender.need_kw))

        def for_a_term(*, price_kurus: int, volume_kw: int, **typed: Any) -> Bid:
            return submit(steps=[Step(0, price_kurus, volume_kw)], terms=_take_terms(kind.bid_terms, typed))

        bid = own_bid(self.bids)
        after: dict[str, Any] = {"button": msg("Submit the bid"), "done": msg("Your bid is submitted.")}
        if kind.hourly:
            cells = (("price", kind.price_unit, 2, "price_kurus"), ("mw", "MW", 0, "volume_kw"))
            columns = [
                GridColumn(f"{key}{n}", label, places, msg("Level {n}", n=n), {"level": n, "field": field})
                for n in _LEVELS
                for key, label, places, field in cells
            ]
            return web.Grid(
                msg("Your bid"),
                web.hour_rows(tender.valid_from),
                columns,
                values=_grid_values(bid, len(tender.need_kw)),
                submit=lambda rows: submit(steps=_typed_steps(rows)),
                copy=bid_on,
                help=msg("Each level is capacity beyond the others. An empty grid withdraws the bid."),
                **after,
            )
        typed = {
            "volume_kw": power_field(msg("Capacity")),
            "price_kurus": fields.Lira(msg("Price"), unit=kind.price_unit),
            **_term_fields(kind.bid_terms),
        }
        initial = {**bid.steps[0]._asdict(), **bid.terms} if bid else {}
        form = web.Form(msg("Your bid"), typed, for_a_term, initial=initial, **after)
        withdraw = web.Action(msg("Withdraw the bid"), lambda: submit(steps=[]), confirm=msg("Withdraw this bid?"))
        return web.Row(form, web.Buttons(withdraw)) if bid else form

    def _awarding(self) -> web.Block:
        tender = self.tender
        bidders = [(bid.pk, str(bid.unit or bid.participant)) for bid in self.bids]
        constraints = {
            "excluded": fields.Choices(msg("Pass over"), bidders, required=False),
            "reason": fields.Text(msg("The constraint that requires it"), max_length=500, required=False),
        }
        award = partial(operations.award, actor=self.actor, tender_id=tender.pk)
        after: dict[str, Any] = {"button": msg("Award"), "done": msg("The tender is awarded.")}
        if not self.kind.hourly or tender.least_kw == tender.need_kw:
            return web.Form(msg("Award in order of price"), constraints, award, **after)
        return web.Grid(
            msg("Award in order of price"),
            web.hour_rows(tender.valid_from),
            [GridColumn("least_kw", msg("At least (MW)"), readonly=True), GridColumn("need_kw", msg("Buy (MW)"))],
            values=[
                {"least_kw": least // KW_PER_MW, "need_kw": need // KW_PER_MW}
                for least, need in zip(tender.least_kw, tender.need_kw, strict=True)
            ],
            fields=constraints,
            submit=lambda rows, **typed: award(need_kw=_kilowatts(rows, "need_kw"), **typed),
            **after,
        )

    def _bid_rows(self) -> Iterator[dict[str, object]]:
        awards = {won.bid_id: won for won in queries.awards(actor=self.actor, tender_id=self.tender.pk)}
        for bid in self.bids:
            won = awards.get(bid.pk)
            for step, taken_kw in zip(bid.steps, won.taken_kw if won else [0] * len(bid.periods), strict=True):
                paid = self._price(won.prices_kurus[step.period]) if won and taken_kw else None
                yield {"bid": bid, "taken_kw": taken_kw, "paid": paid, **step._asdict()}

    def _bid_table(self) -> web.Table:
        kind, day, is_awarded = self.kind, self.tender.valid_from, self.tender.status == Status.AWARDED
        is_sealed = self.actor.role is not Role.PARTICIPANT and clock.now() < self.tender.closes_at

        def term_column(term: Term) -> Column:
            return Column(lambda row: term.show(row["bid"].terms.get(term.key, 0)), term.label)

        return web.Table(
            msg("Bids and awards"),
            sorted(self._bid_rows(), key=lambda row: (row["period"], row["price_kurus"])),
            [
                Column(lambda row: calendar.hour_label(day, row["period"]), msg("Hour")) if kind.hourly else None,
                Column("bid.participant.code", msg("Participant")),
                Column("bid.unit.code", msg("Unit")) if kind.by_unit else None,
                power_column("volume_kw", msg("Capacity")),
                Column(lambda row: self._price(row["price_kurus"]), msg("Price")),
                *map(term_column, kind.bid_terms),
                *([power_column("taken_kw", msg("Awarded")), Column("paid", msg("Paid"))] if is_awarded else []),
            ],
            empty=msg("Bids are sealed until the tender closes.") if is_sealed else msg("There is no bid."),
        )
