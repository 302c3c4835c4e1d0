"""One tender, with its bids and awards."""

from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

from markets.ancillary.models.tenders import Bid, Tender
from markets.ancillary.operations import awarding
from markets.ancillary.operations import tenders as operations
from markets.ancillary.operations.tender_kinds import TenderKind, Term, kind_of
from markets.ancillary.queries import tenders as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.services import KW_PER_MW, Service, power
from markets.ancillary.rules.tenders import Status
from markets.ancillary.views.bidding import bid_form
from markets.ancillary.views.power import power_column
from markets.ancillary.views.tender_fields import kilowatts
from mms.core import calendar, clock, web
from mms.core.actors import Role
from mms.core.quantities import Figure, to_decimal
from mms.core.text import msg
from mms.core.web import Column, GridColumn, fields


class TenderPage(web.Page):
    roles = READERS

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
            yield bid_form(self, tender, self.bids)
        if self.actor.role is Role.SYSTEM_OPERATOR and is_open:
            yield self._awarding() if has_closed else None
            reason = {"reason": fields.Text(msg("Reason"), max_length=500)}
            cancel = partial(operations.cancel, actor=self.actor, tender_id=tender.pk)
            yield web.Form(msg("Cancel the tender"), reason, cancel, button=msg("Cancel the tender"), folded=True)
        if tender.status == Status.AWARDED and self.kind.hourly:
            address = web.url("ancillary:reserve", day=tender.valid_from, service=tender.service)
            yield web.Buttons(web.Link(msg("Obligations and units"), address))
        if tender.service == Service.LEASING:
            address = web.url("ancillary:leasing-tender", tender.pk)
            yield web.Buttons(web.Link(msg("Need and pre-qualification"), address))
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
            facts += [(msg("Bought"), power(kw)) for kw in tender.awarded_kw]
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
            series.insert(0, web.Series(msg("Bought"), tender.awarded_kw, "bar", places=3))
            series.append(web.Series(msg("Capacity fee"), prices, "step", places=2, right=True))
        labels = web.hour_labels(tender.valid_from)
        return web.Chart(msg("By the hour"), series, labels=labels, unit="MW", right_unit=self.kind.price_unit)

    def _awarding(self) -> web.Block:
        tender = self.tender
        bidders = [(bid.pk, str(bid.unit or bid.participant)) for bid in self.bids]
        constraints = {
            "excluded": fields.Choices(msg("Pass over"), bidders, required=False),
            "reason": fields.Text(msg("The constraint that requires it"), max_length=500, required=False),
        }
        award = partial(awarding.award, actor=self.actor, tender_id=tender.pk)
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
            submit=lambda rows, **typed: award(need_kw=kilowatts(rows, "need_kw"), **typed),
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
                *([power_column("taken_kw", msg("Bought")), Column("paid", msg("Price paid"))] if is_awarded else []),
            ],
            empty=msg("Bids are sealed until the tender closes.") if is_sealed else msg("There is no bid."),
        )
