"""“I need 300 MW up”. The address holds the need and the skips, so nothing is stored before it is confirmed."""

from dataclasses import replace
from datetime import datetime

from django.http import QueryDict

from markets.balancing.operations.proposals import confirm_proposal
from markets.balancing.queries.proposals import Need, Proposal, propose, skipped_offers
from markets.balancing.rules.kinds import Direction, Reason
from markets.balancing.rules.proposals import Move, Skip, SkipGround
from markets.balancing.views.issuing import reason_field
from markets.balancing.views.prices import choose_zone
from markets.balancing.views.tabs import desk_tabs
from mms.core import calendar, clock, web
from mms.core.actors import OPERATORS, Role
from mms.core.errors import Refusal, refusal
from mms.core.text import Message, msg
from mms.core.web import fields


def _address(need: Need, reason: Reason) -> str:
    times = {
        name: f"{instant.astimezone(calendar.ISTANBUL):%Y-%m-%dT%H:%M}"
        for name, instant in (("start", need.starts_at), ("end", need.ends_at))
        if instant
    }
    skips = {f"skip.{skip.unit}": f"{skip.ground} {skip.note}".strip() for skip in need.skips}
    return web.url(
        "balancing:proposal", zone=need.zone, direction=need.direction, mw=need.mw, reason=reason, **times, **skips
    )


def _read(asked: QueryDict, zone: str) -> tuple[Need, Reason]:
    start, end = (fields.Instant("").read(asked.get(key, "")) if asked.get(key) else None for key in ("start", "end"))
    skipped = {key[5:]: asked.get(key, "").partition(" ") for key in asked if key.startswith("skip.")}
    try:
        skips = [Skip(unit, SkipGround(ground), note.replace("\0", "")) for unit, (ground, _, note) in skipped.items()]
        need = Need(Direction(asked.get("direction", "")), int(asked.get("mw", "")), zone, start, end, skips)
        return need, Reason(asked.get("reason", ""))
    except ValueError:
        raise refusal(msg("This address holds no need. Fill in the form.")) from None


def _what(move: Move) -> Message:
    if move.instruction_id is None:
        return msg("New instruction")
    if move.left_mw:
        return msg("Reduce instruction {number} to {mw} MW", number=move.instruction_id, mw=move.left_mw)
    return msg("End instruction {number}", number=move.instruction_id)


class Propose(web.Page):
    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("Meet a need")

    def blocks(self) -> web.Blocks:
        zone = choose_zone(self)
        yield desk_tabs(self.actor, clock.today())
        if "mw" not in self.request.GET:
            yield self._ask(zone, {})
            return
        try:
            need, reason = _read(self.request.GET, zone)
            proposal = propose(actor=self.actor, need=need)
        except Refusal as refused:
            yield web.Note(refused, "bad")
            yield self._ask(zone, {})
            return
        yield from self._proposal(need, reason, proposal)
        yield web.Row(self._ask(zone, {**vars(need), "reason": reason}), self._skip(need, reason, proposal))

    def _ask(self, zone: str, initial: dict[str, object]) -> web.Block:
        def ask(
            *, direction: Direction, mw: int, reason: Reason, starts_at: datetime | None, ends_at: datetime | None
        ) -> str:
            need = Need(direction, mw, zone, starts_at, ends_at)
            propose(actor=self.actor, need=need)
            return _address(need, reason)

        return web.Form(
            msg("I need"),
            {
                "mw": fields.Whole(msg("Power"), unit="MW"),
                "direction": fields.Choice(msg("Direction"), Direction, initial=Direction.UP),
                "reason": reason_field(clock.today()),
                "starts_at": fields.Instant(msg("Start"), required=False, help=msg("Empty means now.")),
                "ends_at": fields.Instant(msg("End"), required=False, help=msg("Empty means the end of that hour.")),
            },
            ask,
            initial=initial,
            button=msg("Propose"),
            done=msg("Check the proposal. Nothing is issued until you confirm it."),
            then=str,
        )

    def _skip(self, need: Need, reason: Reason, proposal: Proposal) -> web.Block | None:
        form = web.Form(
            msg("Skip a unit"),
            {
                "unit": fields.Choice(msg("Unit"), {move.unit: move.unit for move in proposal.moves}),
                "ground": fields.Choice(msg("Ground"), SkipGround),
                "note": fields.Text(msg("Note"), required=False),
            },
            lambda **skip: _address(replace(need, skips=[*need.skips, Skip(**skip)]), reason),
            button=msg("Skip"),
            done=msg("The unit is left out. The ground is recorded when you confirm."),
            then=str,
        )
        return form if proposal.moves else None

    def _proposal(self, need: Need, reason: Reason, proposal: Proposal) -> web.Blocks:
        yield web.Table(
            msg(
                "Proposal: {mw} MW {direction}, from {start} to {end}",
                mw=need.mw,
                direction=need.direction.label,
                start=proposal.starts_at,
                end=proposal.ends_at,
            ),
            proposal.moves,
            [
                web.Column(_what, msg("Step")),
                web.Column("unit", msg("Unit")),
                web.Column("mw", "MW", "number", total=True),
                web.Column("price_kurus", msg("Price of the last level"), "price"),
            ],
            empty=msg("Nothing is offered."),
            help=msg("An instruction that was to outlast this period resumes after it.")
            if any(move.instruction_id for move in proposal.moves)
            else "",
            page_size=100,
            name="proposal",
        )
        for skip in need.skips:
            yield web.Note(msg("{unit} is skipped: {ground}", unit=skip.unit, ground=skip.ground.label), "muted")
        if proposal.short_mw:
            short = msg("The offers fall {mw} MW short. Use order formation for the rest.", mw=proposal.short_mw)
            yield web.Note(web.Link(short, web.url("balancing:issue")), "warn")
        # The button is named after the proposal, so that pressing it can never confirm another one.
        confirm = web.Action(
            msg("Confirm all"),
            lambda: confirm_proposal(actor=self.actor, need=need, reason=reason, token=proposal.token),
            done=msg("The proposal is carried out."),
            then=web.url("balancing:desk", day=calendar.day_of(proposal.starts_at), zone=need.zone),
            name=f"confirm-{proposal.token}",
        )
        yield web.Buttons(confirm) if proposal.moves else None


class Skips(web.Page):
    roles = OPERATORS
    title = msg("Skipped offers")
    picker = "day"

    def blocks(self) -> web.Blocks:
        yield desk_tabs(self.actor, self.day)
        yield web.Table(
            msg("Units left out of a proposal"),
            skipped_offers(actor=self.actor, day=self.day),
            [
                web.Column("unit.code", msg("Unit"), search=True),
                web.Column("direction", msg("Direction"), choices=Direction),
                web.Column("starts_at", msg("Start")),
                web.Column("ends_at", msg("End")),
                web.Column("ground", msg("Ground"), choices=SkipGround),
                web.Column("note", msg("Note")),
                web.Column("skipped_by", msg("Dispatcher")),
            ],
            empty=msg("No offer was skipped on this day."),
        )
