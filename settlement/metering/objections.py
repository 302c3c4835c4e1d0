"""Disputes of a meter's values (DUY 82). The market operator decides, and may consult the reader first."""

from django.urls import reverse

from mms.core import notices, objections, text, timetable
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal
from mms.core.models import Objection
from mms.core.text import msg
from registration.models import Meter
from settlement.metering.queries import own
from settlement.metering.rules import disputes
from settlement.metering.rules.readings import CORRECTIONS_DUE


def _admit(actor: Actor, subject_id: int) -> objections.Subject:
    meter_id, month = disputes.subject(subject_id)
    meter, _ = own.hours(actor=actor, meter_id=meter_id, month=month)
    now, end = timetable.hold_gate(CORRECTIONS_DUE, month), timetable.due_at(CORRECTIONS_DUE, month)
    if now >= end:
        message = msg("Disputes of these readings closed at {time}. Object to the statement instead.", time=end)
        raise refusal(message, "DUY 82(2)")
    title = msg("Readings of meter {code} for {month}", code=meter.code, month=text.month(month))
    link = f"{reverse('metering:own-meter', args=[meter_id])}?month={month:%Y-%m}"
    return objections.Subject(title, month, end, link)


def _ask_for_correction(actor: Actor, objection: Objection) -> None:
    meter_id, month = disputes.subject(objection.subject_id)
    code = Meter.objects.get(pk=meter_id).code
    subject = msg("The readings of meter {code} for {month} must be corrected", code=code, month=text.month(month))
    link = f"{reverse('metering:meter', args=[meter_id])}?day={month}"
    notices.to_role(Role.METER_READER, subject, body=msg("A dispute of them was upheld (DUY 82(3))."), link=link)


OBJECTION_KINDS = [
    objections.Kind(disputes.OBJECTION_KIND, msg("Meter readings"), _admit, _ask_for_correction, duty=Duty.FINANCE)
]
