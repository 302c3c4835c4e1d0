from mms.core.endpoints import consultations as consultations_api
from mms.core.endpoints import notices as notices_api
from mms.core.endpoints import objections as objections_api
from mms.core.endpoints import records as records_api
from mms.core.endpoints import rulebook as rulebook_api
from mms.core.endpoints import timetable as timetable_api
from mms.core.endpoints import tokens as tokens_api
from mms.core.views import (
    account,
    consultations,
    credentials,
    home,
    notices,
    objections,
    records,
    reference,
    rulebook,
    timetable,
)
from mms.core.web import route

PAGES = [
    route("", home.Home, "home"),
    route("status/", home.Status, "status"),
    route("sign-in/", account.SignIn, "sign-in"),
    route("sign-in/code/", account.SignInCode, "sign-in-code"),
    route("sign-out/", account.SignOut, "sign-out"),
    route("language/", account.Language, "language"),
    route("tokens/", credentials.Tokens, "tokens"),
    route("second-factor/", credentials.SecondFactor, "second-factor"),
    route("api/", reference.Reference, "api-reference"),
    route("notices/", notices.Notices, "notices"),
    route("notices/e-mail/", notices.ChooseMail, "mail-choice"),
    route("notices/outbox/", notices.Outbox, "outbox"),
    route("notices/outbox/<id:mail_id>/", notices.OneMail, "mail"),
    route("announcements/", notices.Announcements, "announcements"),
    route("announcements/<id:announcement_id>/", notices.OneAnnouncement, "announcement"),
    route("emergency-contacts/", notices.Contacts, "contacts"),
    route("audit/", records.AuditLog, "audit"),
    route("objections/", objections.Objections, "objections"),
    route("objections/<id:objection_id>/", objections.OneObjection, "objection"),
    route(
        "objections/<id:objection_id>/attachments/<id:attachment_id>/", objections.Attachment, "objection-attachment"
    ),
    route("consultations/", consultations.Consultations, "consultations"),
    route("consultations/<id:consultation_id>/", consultations.OneConsultation, "consultation"),
    route("objections/new/<str:kind>/<id:subject_id>/", objections.FileObjection, "object"),
    route("timetable/", timetable.Upcoming, "timetable"),
    route("timetable/runs/", timetable.RunLog, "runs"),
    route("rulebook/", rulebook.Rulebook, "rulebook"),
    route("rulebook/<str:key>/", rulebook.OneParameter, "parameter"),
]

ENDPOINTS = [
    route("schema/", reference.Description, "schema"),
    route("tokens/", tokens_api.Tokens, "tokens"),
    route("tokens/<str:key>/", tokens_api.OneToken, "token"),
    route("me/", records_api.Caller, "me"),
    route("notices/", records_api.Notices, "notices"),
    route("notices/read/", records_api.NoticesRead, "notices-read"),
    route("notices/e-mail/", notices_api.ChooseMail, "mail-choice"),
    route("notices/outbox/", notices_api.Outbox, "outbox"),
    route("announcements/", notices_api.Announcements, "announcements"),
    route("announcements/<id:announcement_id>/withdraw/", notices_api.WithdrawAnnouncement, "withdraw-announcement"),
    route("emergency-contacts/", notices_api.Contacts, "contacts"),
    route("emergency-contacts/<id:contact_id>/", notices_api.OneContact, "contact"),
    route("audit/", records_api.AuditLog, "audit"),
    route("objections/", objections_api.Objections, "objections"),
    route("objections/kinds/", objections_api.Kinds, "objection-kinds"),
    route("objections/<id:objection_id>/", objections_api.OneObjection, "objection"),
    route("objections/<id:objection_id>/line/", objections_api.DisputedLine, "objection-line"),
    route("objections/<id:objection_id>/attachments/", objections_api.Attachments, "objection-attachments"),
    route(
        "objections/<id:objection_id>/attachments/<id:attachment_id>/",
        objections_api.Attachment,
        "objection-attachment",
    ),
    route("objections/<id:objection_id>/consultations/", consultations_api.OfObjection, "objection-consultations"),
    route("consultations/", consultations_api.Consultations, "consultations"),
    route("consultations/<id:consultation_id>/answer/", consultations_api.Answer, "consultation-answer"),
    route("objections/<id:objection_id>/decision/", objections_api.Decision, "decision"),
    route("timetable/", timetable_api.Upcoming, "timetable"),
    route("timetable/runs/", timetable_api.Runs, "runs"),
    route("timetable/runs/<id:run_id>/retry/", timetable_api.Retry, "retry"),
    route("timetable/runs/<id:run_id>/restart/", timetable_api.Restart, "restart"),
    route("timetable/unfinished/", timetable_api.Unfinished, "unfinished"),
    route("timetable/run-late/", timetable_api.RunLate, "run-late"),
    route("timetable/health/", timetable_api.Health, "timetable-health"),
    route("rulebook/", rulebook_api.Rulebook, "rulebook"),
    route("rulebook/subjects/", rulebook_api.Subjects, "rule-subjects"),
    route("rulebook/<str:key>/values/", rulebook_api.Values, "rule-values"),
]
