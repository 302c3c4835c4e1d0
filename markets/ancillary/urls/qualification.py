from markets.ancillary.api import qualification as api
from markets.ancillary.views import qualification as views
from mms.core.web import route

_DOCUMENT = "ancillary/certificates/<id:certificate_id>/document/"

PAGES = [
    route("ancillary/qualification/", views.Qualification, "qualification"),
    route(_DOCUMENT, views.CertificateDocument, "certificate-document"),
]
ENDPOINTS = [
    route("ancillary/agreements/", api.Agreements, "agreements"),
    route("ancillary/agreements/<id:agreement_id>/end/", api.AgreementEnd, "agreement-end"),
    route("ancillary/certificates/", api.Certificates, "certificates"),
    route(_DOCUMENT, api.CertificateDocument, "certificate-document"),
    route("ancillary/certificates/<id:certificate_id>/decide/", api.CertificateDecision, "certificate-decide"),
    route("ancillary/certificates/<id:certificate_id>/suspend/", api.Suspend, "certificate-suspend"),
    route("ancillary/suspensions/", api.Suspensions, "suspensions"),
    route("ancillary/suspensions/<id:suspension_id>/lift/", api.Lift, "suspension-lift"),
]
