"""Agreements, certificates and suspensions."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponseBase

from markets.ancillary.models.agreements import Agreement, Certificate
from markets.ancillary.operations import agreements, certificates
from markets.ancillary.queries import qualification as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.qualification import Ground, Status
from markets.ancillary.rules.services import SIGNED_DIRECTLY, Service, power
from markets.ancillary.views.power import power_column, power_field
from mms.core import clock, web
from mms.core.actors import Role
from mms.core.quantities import Figure, lira
from mms.core.text import msg, show
from mms.core.web import Column, fields
from registration.queries import register

_ENDS = msg("The first day on which it no longer holds.")


def _named(row: Certificate) -> tuple[int, str]:
    return row.pk, f"{row.unit.code} · {Service(row.service).label} · {power(row.capacity_kw)} · {show(row.valid_from)}"


def _monthly_fee(row: Agreement) -> Figure | None:
    return lira(row.price_kurus) if row.service == Service.BLACK_START else None


class Qualification(web.Page):
    roles = READERS
    title = msg("Ancillary service qualification")
    subtitle = msg("A unit provides a service under an agreement, up to its certified capacity (ASR 8–11).")

    def blocks(self) -> web.Blocks:
        decides = self.actor.role is Role.SYSTEM_OPERATOR
        owner = None if self.actor.role is Role.PARTICIPANT else Column("participant.code", msg("Participant"))
        whose = [owner, Column("unit.code", msg("Unit")), Column("service", msg("Service"), choices=Service)]
        period = [Column("valid_from", msg("From")), Column("valid_to", msg("Ends"))]
        today = clock.today()
        holding = {row.pk for service in Service for row in queries.certified(service, today).values()}
        accept = web.RowAction(
            msg("Accept"),
            lambda row: certificates.decide(actor=self.actor, certificate_id=row.pk, accept=True),
            when=lambda row: row.status == Status.SUBMITTED,
            done=msg("The certificate is accepted."),
        )
        yield web.Table(
            msg("Certificates"),
            queries.certificates(actor=self.actor),
            [
                *whose,
                Column("status", msg("Status"), choices=Status, tones={"accepted": "good", "submitted": "warn"}),
                power_column("capacity_kw", msg("Capacity")),
                *period,
                Column(
                    "issuer",
                    msg("Issued by"),
                    link=lambda row: web.url("ancillary:certificate-document", row.pk) if row.document_id else None,
                ),
                Column(lambda row: row.pk in holding, msg("Holds today")),
            ],
            actions=[accept] if decides else [],
            empty=msg("No certificate has been submitted."),
        )
        if self.actor.role is Role.PARTICIPANT:
            yield self._submission()
        if decides:
            yield from self._decisions()
        yield web.Table(
            msg("Agreements"),
            queries.agreements(actor=self.actor),
            [*whose, *period, Column(_monthly_fee, msg("Monthly fee (OSTHB)")), Column("reference", msg("Reference"))],
            empty=msg("The system operator has recorded no agreement."),
        )
        if decides:
            yield from self._signing()
        lift = web.RowAction(
            msg("Lift"),
            lambda row: certificates.lift(actor=self.actor, suspension_id=row.pk),
            when=lambda row: row.valid_to is None,
            confirm=msg("Buy this service from the unit again?"),
        )
        yield web.Table(
            msg("Suspensions"),
            queries.suspensions(actor=self.actor),
            [
                *whose,
                Column("ground", msg("Ground"), choices=Ground),
                Column("reason", msg("Reason")),
                *period,
                Column("follow_up_by", msg("Renew or report by")),
            ],
            actions=[lift] if decides else [],
            empty=msg("No unit has been suspended."),
        )

    def _submission(self) -> web.Form:
        own = register.unit_registrations(clock.today()).filter(participant_id=self.actor.require_participant())
        return web.Form(
            msg("Submit or renew a certificate"),
            {
                "unit": fields.Choice(msg("Unit"), [(row.unit.code, row.unit.code) for row in own]),
                "service": fields.Choice(msg("Service"), Service),
                "capacity_kw": power_field(msg("Tested capacity")),
                "valid_from": fields.Day(msg("From"), initial=clock.today()),
                "valid_to": fields.Day(msg("Ends"), help=_ENDS),
                "issuer": fields.Text(msg("Issued by")),
                "file": fields.File(msg("Certificate or test report"), required=False),
            },
            partial(certificates.submit, actor=self.actor),
            button=msg("Submit the certificate"),
            done=msg("The certificate awaits the system operator's decision."),
            folded=True,
        )

    def _decisions(self) -> list[web.Form]:
        rows, forms = queries.certificates(actor=self.actor), []
        if waiting := rows.filter(status=Status.SUBMITTED):
            chosen = {"certificate_id": fields.Choice(msg("Certificate"), map(_named, waiting))}
            forms.append(
                web.Form(
                    msg("Reject a certificate"),
                    {**chosen, "reason": fields.Text(msg("Reason"), max_length=500)},
                    partial(certificates.decide, actor=self.actor, accept=False),
                    button=msg("Reject"),
                    folded=True,
                )
            )
        if accepted := rows.filter(status=Status.ACCEPTED, valid_to__gt=clock.today()):
            forms.append(
                web.Form(
                    msg("Request a renewal, or suspend a unit"),
                    {
                        "certificate_id": fields.Choice(msg("Certificate"), map(_named, accepted)),
                        "ground": fields.Choice(msg("Ground"), Ground),
                        "reason": fields.Text(msg("Reason"), max_length=500),
                    },
                    partial(certificates.suspend, actor=self.actor),
                    button=msg("Suspend"),
                    help=msg("From today, the service is not bought from the unit (ASR 8(3), 63/A)."),
                    folded=True,
                )
            )
        return forms

    def _signing(self) -> list[web.Form | None]:
        def sign(*, price_kurus: int | None, **typed: Any) -> None:
            agreements.sign(actor=self.actor, price_kurus=price_kurus or 0, **typed)

        every_unit, fee = msg("By default, all the company's certified units."), msg("Black start only, for each unit.")
        signing = web.Form(
            msg("Record an agreement"),
            {
                "participant": fields.Text(msg("Participant's code"), max_length=32),
                "service": fields.Choice(msg("Service"), [(each, each.label) for each in SIGNED_DIRECTLY]),
                "unit": fields.Text(msg("Unit's code"), max_length=32, required=False, help=every_unit),
                "price_kurus": fields.Lira(msg("Monthly fee (OSTHB)"), required=False, help=fee),
                "valid_from": fields.Day(msg("From"), initial=clock.today()),
                "valid_to": fields.Day(msg("Ends"), required=False, help=_ENDS),
                "reference": fields.Text(msg("Reference"), required=False),
            },
            sign,
            help=msg("Agreements for the demand side and for leasing follow from their tenders."),
            button=msg("Record"),
            done=msg("The agreement is recorded."),
            folded=True,
        )
        running = [
            (row.pk, f"{row.unit or row.participant} · {Service(row.service).label} · {show(row.valid_from)}")
            for row in queries.agreements(actor=self.actor).exclude(valid_to__lte=clock.today())
        ]
        ending = web.Form(
            msg("End an agreement"),
            {"agreement_id": fields.Choice(msg("Agreement"), running), "valid_to": fields.Day(msg("Ends"), help=_ENDS)},
            partial(agreements.end, actor=self.actor),
            button=msg("End"),
            folded=True,
        )
        return [signing, ending if running else None]


class CertificateDocument(web.Page):
    roles = READERS

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return web.download_document(queries.certificate_document(actor=self.actor, **self.kwargs))
