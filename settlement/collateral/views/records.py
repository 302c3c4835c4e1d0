"""The records behind the cover: movements, requirements, calls and rates."""

from datetime import date
from functools import partial

from mms.core import clock, web
from mms.core.actors import Actor, Role
from mms.core.quantities import to_decimal
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.models import Participant
from settlement.collateral import imports, operations, queries
from settlement.collateral.rules.assets import Asset, Movement, Rate
from settlement.collateral.rules.workings import plain
from settlement.collateral.views import parts


def _owner(actor: Actor) -> list[Column]:
    return [] if actor.role is Role.PARTICIPANT else [Column("participant.code", msg("Participant"), search=True)]


class Movements(web.Page):
    roles = queries.READERS
    title = msg("Collateral movements")

    def blocks(self) -> web.Blocks:
        yield parts.tabs()
        is_keeper = self.actor.role is not Role.PARTICIPANT
        kept = [asset for asset in Asset if self.actor.role is Role.MARKET_OPERATOR or not asset.is_letter]
        reverse = web.RowAction(
            msg("Reverse"),
            lambda row: operations.reverse_lodging(actor=self.actor, lodging_id=row.pk),
            when=lambda row: row.stands and row.asset in kept,
            confirm=msg("Reverse this entry? The participant is told."),
        )
        yield web.Table(
            msg("Movements"),
            queries.lodgings(actor=self.actor),
            [
                Column("recorded_at", msg("Recorded")),
                *_owner(self.actor),
                Column(lambda row: to_decimal(row.amount_cents, 2), msg("Amount"), "number", field="amount_cents"),
                Column("currency", msg("Currency")),
                Column("kind", msg("Movement"), choices=Movement, tones={"taken": "bad", "lodged": "good"}),
                Column("asset", msg("Asset"), choices=Asset),
                Column("reference", msg("Reference"), search=True),
            ],
            actions=[reverse] if is_keeper else [],
            empty=msg("No collateral is lodged."),
        )
        if is_keeper:
            yield web.Row(self._form(kept), web.Upload(imports.LODGINGS))

    def _form(self, assets: list[Asset]) -> web.Form:
        owners = [(p.code, f"{p.code} · {p.name}") for p in Participant.objects.order_by("code")]
        return web.Form(
            msg("Record a lodging"),
            {
                "participant": fields.Choice(msg("Participant"), owners),
                "asset": fields.Choice(msg("Asset"), [(asset.value, asset.label) for asset in assets]),
                "amount_cents": fields.Units(msg("Amount"), places=2, help=msg("In the asset's own currency.")),
                "reference": fields.Text(
                    msg("Reference"), required=False, help=msg("The number of the bank's receipt or letter.")
                ),
            },
            submit=partial(operations.lodge, actor=self.actor),
            button=msg("Record"),
            done=msg("The lodging is recorded."),
        )


class Requirements(web.Page):
    roles = queries.READERS
    title, picker = msg("Collateral requirements and calls"), "month"

    def default_date(self) -> date:
        days = queries.calculations(actor=self.actor).order_by("-day").values_list("day", flat=True)
        return days.first() or clock.today()

    def blocks(self) -> web.Blocks:
        yield parts.tabs()
        yield web.Table(
            msg("Calls"),
            queries.calls(actor=self.actor),
            [
                Column("made_at", msg("Called")),
                *_owner(self.actor),
                Column("shortfall_kurus", msg("Short by"), "lira"),
                Column("cash_shortfall_kurus", msg("Of which lira cash"), "lira"),
                Column("letters_due_at", msg("Letters due")),
                Column("due_at", msg("Other assets due")),
                Column("met_at", msg("Met")),
            ],
            empty=msg("No call has been made."),
        )
        is_bank = self.actor.role is Role.BANK
        yield web.Table(
            msg("The month's requirements"),
            queries.calculations(actor=self.actor, month=self.month),
            [
                Column(
                    "day", msg("Day"), link=None if is_bank else lambda row: web.url("collateral:requirement", row.pk)
                ),
                *_owner(self.actor),
                Column("total_kurus", msg("Required"), "lira"),
                Column("cash_floor_kurus", msg("Least in lira cash"), "lira"),
                Column("calculated_at", msg("Calculated")),
            ],
            empty=msg("No requirement was calculated for this month."),
        )
        if not is_bank:
            yield web.Table(
                msg("Increase rates"),
                queries.increase_rates(actor=self.actor),
                [
                    Column("entered_at", msg("Entered")),
                    *_owner(self.actor),
                    Column(lambda row: plain(row.rate_e8), msg("Increase rate"), "number"),
                    Column("reason", msg("Reason")),
                ],
                empty=msg("No increase rate has been set."),
            )


class OneRequirement(web.Page):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)
    title = msg("Collateral requirement")

    def blocks(self) -> web.Blocks:
        row = queries.calculation(actor=self.actor, calculation_id=self.kwargs["calculation_id"])
        self.title = msg("Collateral required of {code} for {day}", code=row.participant.code, day=row.day)
        yield parts.tabs()
        yield from parts.formulas(queries.requirement_of(row))


class Rates(web.Page):
    roles = queries.READERS
    title = msg("Collateral rates")

    def blocks(self) -> web.Blocks:
        yield parts.tabs()
        entries = queries.rate_entries(actor=self.actor)
        columns = [
            Column("rate", msg("Rate"), choices=Rate),
            Column(lambda row: plain(row.value_e8), msg("Value"), "number"),
            Column("source", msg("Source")),
            Column("entered_at", msg("Entered")),
        ]
        none = msg("No rate is entered, so only lira cash and lira letters count.")
        yield web.Table(msg("In force"), list(entries.order_by("rate", "-id").distinct("rate")), columns, empty=none)
        if self.actor.role is Role.MARKET_OPERATOR:
            yield web.Form(
                msg("Enter a rate"),
                {
                    "rate": fields.Choice(msg("Rate"), Rate),
                    "value_e8": fields.Units(msg("Value"), places=8),
                    "source": fields.Text(msg("Source"), help=msg("The bulletin or decision that gives it.")),
                },
                submit=partial(operations.enter_rate, actor=self.actor),
                button=msg("Enter"),
                done=msg("The rate is entered."),
            )
        yield web.Table(msg("History"), entries, columns, empty=none)
