"""The pages of demand-side reserve and instant demand control."""

from collections.abc import Iterable
from functools import partial

from markets.ancillary.models.agreements import Agreement
from markets.ancillary.operations import demand as operations
from markets.ancillary.queries import demand as queries
from markets.ancillary.queries import demand_charges
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.demand import MAX_REASON, Decision, Outcome
from markets.ancillary.rules.services import Service, capacity_price, power
from markets.ancillary.views.charges import charges_table
from markets.ancillary.views.power import power_field
from mms.core import calendar, clock, web
from mms.core.actors import Role
from mms.core.quantities import Figure, lira, price, to_decimal
from mms.core.text import Message, msg, show
from mms.core.web import Column, fields

_TITLE = msg("Demand-side services")
_OUTCOMES = {"delivered": "good", "short": "warn", "at_fault": "bad", "cancelled": "muted", "awaited": "info"}


def _tabs() -> web.Tabs:
    return web.Tabs(
        web.Link(msg("Instructions and trips"), web.url("ancillary:demand")),
        web.Link(msg("Agreements and volumes"), web.url("ancillary:demand-volumes")),
        web.Link(msg("Amounts"), web.url("ancillary:demand-amounts")),
    )


def _hertz(mhz: int) -> Figure:
    return Figure(to_decimal(mhz, 3), "Hz")


def _running(rows: Iterable[Agreement]) -> list[tuple[int, str]]:
    return [
        (row.pk, f"{row.unit} · {Service(row.service).label} · {power(row.reserve_kw)} · {show(row.valid_from)}")
        for row in rows
        if row.valid_to is None or row.valid_to > clock.today()
    ]


def _terms(signed: Agreement) -> Message | str:
    terms = queries.terms(signed)
    if signed.award is None:
        return ""
    if signed.service == Service.INSTANT_DEMAND:
        return msg("Relays open at {frequency}", frequency=_hertz(terms.trigger_mhz))
    return msg(
        "{minutes} minutes' notice; {count} instructions; {fee} if over {percent}% short",
        minutes=terms.notice_minutes,
        count=terms.max_instructions,
        fee=price(terms.shortfall_fee_kurus),
        percent=terms.tolerance_percent,
    )


class Cuts(web.Page):
    roles, title, picker = READERS, _TITLE, "month"

    def blocks(self) -> web.Blocks:
        yield _tabs()
        yield web.Table(
            msg("Instructions and relay trips"),
            list(queries.cuts(actor=self.actor, month=self.month)),
            [
                Column("starts_at", msg("From"), link=lambda row: web.url("ancillary:demand-cut", row.pk)),
                Column("unit.code", msg("Facility"), search=True),
                Column("outcome", msg("Outcome"), choices=Outcome, tones=_OUTCOMES),
                Column(lambda row: power(row.called_kw), msg("Called for")),
                Column(
                    lambda row: None if row.delivery is None else power(row.delivered_kw), msg("Reduction delivered")
                ),
                Column("served_until", msg("Until")),
                Column("agreement.service", msg("Service"), choices=Service),
            ],
            empty=msg("No load was called for in this month."),
        )
        if self.actor.role is not Role.SYSTEM_OPERATOR:
            return
        reserves = _running(queries.agreements(actor=self.actor).filter(service=Service.DEMAND_RESERVE))
        yield web.Row(
            web.Form(
                msg("Instruct demand-side reserve"),
                {
                    "agreement_id": fields.Choice(msg("Facility"), reserves),
                    "starts_at": fields.Instant(msg("From")),
                    "ends_at": fields.Instant(msg("Until")),
                    "called_kw": power_field(msg("Reduction")),
                },
                partial(operations.instruct, actor=self.actor),
                button=msg("Instruct"),
                done=msg("The provider has been told."),
                then=lambda cut: web.url("ancillary:demand-cut", cut.pk),
            ),
            web.Form(
                msg("Record a relay trip"),
                {
                    "at": fields.Instant(msg("When")),
                    "frequency_mhz": fields.Units(msg("Lowest frequency"), places=3, unit="Hz"),
                },
                partial(operations.record_trip, actor=self.actor),
                button=msg("Record the trip"),
                done=msg("Now record what each facility delivered."),
                help=msg("It concerns every facility whose relays are set at or above this frequency."),
            ),
        )


class Cut(web.Page):
    roles, title = READERS, msg("Load cut")

    def blocks(self) -> web.Blocks:
        cut = queries.cut(actor=self.actor, cut_id=self.kwargs["cut_id"])
        self.subtitle = f"{cut.unit.code} · {Service(cut.agreement.service).label}"
        yield _tabs()
        yield web.Facts(
            msg("Relay trip") if cut.trip else msg("Instruction"),
            [
                (msg("Provider"), cut.agreement.participant.name),
                (msg("From"), cut.starts_at),
                (msg("Lowest frequency"), _hertz(cut.trip.frequency_mhz)) if cut.trip else (msg("Until"), cut.ends_at),
                (msg("Called for"), power(cut.called_kw)),
                (msg("Reduction delivered"), None if cut.delivered_kw is None else power(cut.delivered_kw)),
                (msg("Outcome"), cut.outcome.label),
                (msg("Terms"), _terms(cut.agreement)),
            ],
        )
        yield web.Table(
            msg("Measurements: the latest stands"),
            list(cut.deliveries.order_by("-id")),
            [
                Column("recorded_at", msg("Recorded")),
                Column(lambda row: power(row.baseline_kw), msg("Basic consumption value")),
                Column(lambda row: power(row.load_kw), msg("Load while cut")),
                Column("minutes", msg("Minutes"), "number"),
                Column("at_fault", msg("At fault")),
                Column("reason", msg("Reason")),
            ],
            empty=msg("Nothing is recorded yet."),
        )
        if self.actor.role is not Role.SYSTEM_OPERATOR or cut.cancelled_at:
            return
        if cut.starts_at > clock.now():
            cancel = partial(operations.cancel, actor=self.actor, cut_id=cut.pk)
            yield web.Buttons(
                web.Action(msg("Cancel the instruction"), cancel, confirm=msg("Cancel this instruction?"))
            )
            return
        baseline = msg("For a trip or an instruction without notice, the load at that moment.")
        yield web.Form(
            msg("Record the delivery"),
            {
                "baseline_kw": power_field(msg("Basic consumption value"), help=baseline),
                "load_kw": power_field(msg("Mean load while cut")),
                "minutes": fields.Whole(msg("Minutes cut"), initial=(cut.ends_at - cut.starts_at) // calendar.MINUTE),
                **(
                    {"at_fault": fields.Flag(msg("Not cut, by the provider's negligence or fault"))} if cut.trip else {}
                ),
                "reason": fields.Text(
                    msg("Reason"), required=False, max_length=MAX_REASON, help=msg("For a fault or a correction.")
                ),
            },
            partial(operations.record_delivery, actor=self.actor, cut_id=cut.pk),
            button=msg("Record"),
            done=msg("The delivery is recorded."),
        )


class Volumes(web.Page):
    roles, title = READERS, _TITLE

    def blocks(self) -> web.Blocks:
        signed = list(queries.agreements(actor=self.actor))
        yield _tabs()
        yield web.Table(
            msg("Agreements"),
            signed,
            [
                Column("unit.code", msg("Facility"), search=True),
                Column("service", msg("Service"), choices=Service),
                Column("valid_from", msg("From")),
                Column(lambda row: row.valid_to and row.valid_to - calendar.DAY, msg("Last day")),
                Column(lambda row: power(row.reserve_kw), msg("Volume")),
                Column(
                    lambda row: (capacity_price if row.service == Service.DEMAND_RESERVE else price)(row.price_kurus),
                    msg("Price"),
                ),
                Column(_terms, msg("Terms")),
            ],
            empty=msg("No agreements yet. They follow from tenders."),
        )
        yield web.Table(
            msg("Changes of volume"),
            list(queries.volume_changes(actor=self.actor)),
            [
                Column("agreement.unit.code", msg("Facility"), search=True),
                Column(lambda row: power(row.reserve_kw), msg("Volume")),
                Column("decision", msg("Decision"), choices=Decision, tones={"pending": "warn", "accepted": "good"}),
                Column("agreement.service", msg("Service"), choices=Service),
                Column("starts_at", msg("From")),
                Column("ends_at", msg("Until")),
                Column("reason", msg("Reason")),
            ],
            actions=[self._decision(msg("Accept"), True), self._decision(msg("Reject"), False)]
            if self.actor.role is Role.SYSTEM_OPERATOR
            else [],
            empty=msg("None was asked for."),
        )
        if self.actor.role is Role.PARTICIPANT and (running := _running(signed)):
            yield web.Form(
                msg("Ask for another volume"),
                {
                    "agreement_id": fields.Choice(msg("Facility"), running),
                    "starts_at": fields.Instant(msg("From")),
                    "ends_at": fields.Instant(msg("Until")),
                    "reserve_kw": power_field(msg("Volume"), help=msg("0 if the facility cannot serve.")),
                    "reason": fields.Text(msg("Reason"), max_length=MAX_REASON),
                },
                partial(operations.request_change, actor=self.actor),
                button=msg("Ask"),
                done=msg("The system operator will decide."),
            )

    def _decision(self, label: Message, accept: bool) -> web.RowAction:
        return web.RowAction(
            label,
            lambda row: operations.decide_change(actor=self.actor, change_id=row.pk, accept=accept),
            when=lambda row: row.decision == Decision.PENDING,
        )


class Amounts(web.Page):
    roles, title, picker = READERS, _TITLE, "month"

    def blocks(self) -> web.Blocks:
        charges = demand_charges.own_charges(actor=self.actor, month=self.month)
        yield _tabs()
        yield web.Tiles(
            web.Tile(msg("Earned"), lira(sum(max(row.amount_kurus, 0) for row in charges))),
            web.Tile(msg("Fees and fines"), lira(sum(min(row.amount_kurus, 0) for row in charges))),
            web.Tile(
                msg("Net"), lira(sum(row.amount_kurus for row in charges)), note=msg("So far; the payment notice binds")
            ),
        )
        yield charges_table(sorted(charges, key=lambda row: (row.day or self.month, row.hour or 0), reverse=True))
