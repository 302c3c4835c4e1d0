"""Reading, accepting and publishing the standard agreements."""

from functools import partial

from mms.core import text, web
from mms.core.actors import Duty, Role
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.models import Agreement
from registration.operations import agreements as operations
from registration.queries import agreements
from registration.rules.joining import MAX_AGREEMENT_TEXT, AgreementKind


class Agreements(web.Page):
    roles, title = (Role.MARKET_OPERATOR, Role.PARTICIPANT), msg("Agreements")
    styles = ("registration/applicant.css",)

    def blocks(self) -> web.Blocks:
        current = agreements.current()
        to_accept = agreements.to_accept(actor=self.actor) if Duty.ADMINISTER in self.actor.duties else []
        for kind in AgreementKind:
            if kind in current:
                yield self._card(current[kind], may_accept=kind in to_accept)
            else:
                yield web.Note(msg("{agreement}: no text has been published yet.", agreement=kind.label), "warn")
        columns = [
            Column("participant.code", msg("Participant"), search=True),
            Column("agreement.kind", msg("Agreement"), choices=AgreementKind),
            Column("agreement.version", msg("Version")),
            Column("accepted_by", msg("User")),
            Column("accepted_at", msg("Time")),
        ]
        yield web.Table(
            msg("Acceptances"),
            agreements.acceptances(actor=self.actor),
            columns,
            empty=msg("Nobody has accepted an agreement yet."),
        )
        if self.actor.role is Role.MARKET_OPERATOR:
            yield web.Form(
                msg("Publish a new version"),
                {
                    "kind": fields.Choice(msg("Agreement"), AgreementKind),
                    "approval": fields.Text(msg("The Authority's approval"), help=msg("Its date and number.")),
                    "text": fields.Text(msg("Approved text"), lines=12, max_length=MAX_AGREEMENT_TEXT),
                    "english_text": fields.Text(
                        msg("English translation"), lines=6, max_length=MAX_AGREEMENT_TEXT, required=False
                    ),
                },
                partial(operations.publish, actor=self.actor),
                button=msg("Publish"),
                folded=len(current) == len(AgreementKind),
            )

    def _card(self, agreement: Agreement, *, may_accept: bool) -> web.Card:
        kind, version = AgreementKind(agreement.kind), agreement.version
        accept = web.Action(
            msg("Accept version {version}", version=version),
            partial(operations.accept, actor=self.actor, kind=kind, version=version),
            confirm=msg("Accept this agreement on behalf of your company?"),
            done=msg("Your acceptance is recorded."),
            name=f"accept-{kind}-{version}",
        )
        translation = agreement.english_text if text.language() == "en" else ""
        return web.Card(
            msg("{agreement}, version {version}", agreement=kind.label, version=version),
            web.Partial("registration/agreement.html", {"text": agreement.text, "translation": translation}),
            web.Buttons(accept) if may_accept else None,
        )
