"""The form in which a provider bids: a grid of hours, or one capacity and price for a term."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import Any

from markets.ancillary.models.tenders import Bid, Tender
from markets.ancillary.operations.bidding import submit_bid
from markets.ancillary.operations.tender_kinds import kind_of
from markets.ancillary.queries import qualification
from markets.ancillary.queries import tenders as queries
from markets.ancillary.rules.services import KW_PER_MW
from markets.ancillary.rules.tenders import MAX_LEVELS, Step, in_hour
from markets.ancillary.views.power import power_field
from markets.ancillary.views.tender_fields import take_terms, term_fields
from mms.core import web
from mms.core.errors import Problem, refuse_any
from mms.core.text import msg
from mms.core.web import GridColumn, fields
from registration.queries import register

_LEVELS = range(1, MAX_LEVELS + 1)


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


def bid_form(page: web.Page, tender: Tender, standing: Sequence[Bid]) -> web.Block:
    kind, own_id = kind_of(tender.service), page.actor.require_participant()
    codes = [row.unit.code for row in register.unit_registrations(tender.valid_from).filter(participant_id=own_id)]
    if kind.needs_certificate:
        find = qualification.qualified if kind.hourly else qualification.certified
        codes = [c.unit.code for c in find(kind.service, tender.valid_from).values() if c.participant_id == own_id]
    if not codes:
        return web.Note(msg("You have no unit that is qualified for this tender (ASR 8)."), tone="warn")
    unit = page.choose("unit", msg("Unit"), [(code, code) for code in codes]) if kind.by_unit else ""
    submit = partial(submit_bid, actor=page.actor, tender_id=tender.pk, unit=unit)

    def own_bid(bids: Sequence[Bid]) -> Bid | None:
        return next((bid for bid in bids if (bid.unit.code if bid.unit else "") == unit), None)

    def bid_on(day: date) -> list[dict[str, int]]:
        other = queries.tenders(actor=page.actor, service=kind.service).filter(valid_from=day).first()
        bids = queries.bids(actor=page.actor, tender_id=other.pk) if other else []
        return _grid_values(own_bid(bids), len(tender.need_kw))

    def for_a_term(*, price_kurus: int, volume_kw: int, **typed: Any) -> Bid:
        return submit(steps=[Step(0, price_kurus, volume_kw)], terms=take_terms(kind.bid_terms, typed))

    bid = own_bid(standing)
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
        **term_fields(kind.bid_terms),
    }
    initial = {**bid.steps[0]._asdict(), **bid.terms} if bid else {}
    form = web.Form(msg("Your bid"), typed, for_a_term, initial=initial, **after)
    withdraw = web.Action(msg("Withdraw the bid"), lambda: submit(steps=[]), confirm=msg("Withdraw this bid?"))
    return web.Row(form, web.Buttons(withdraw)) if bid else form
