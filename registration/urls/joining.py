from mms.core.web import route
from registration.api import applications as api
from registration.api import groups as groups_api
from registration.views import agreements, applications

_ONE = "register/applications/<id:application_id>/"
_GROUP = "register/group-applications/<id:application_id>/"

PAGES = [
    route("apply/", applications.Apply, "apply"),
    route("apply/<str:key>/", applications.MyApplication, "my-application"),
    route("register/applications/", applications.Applications, "applications"),
    route(_ONE, applications.Review, "application"),
    route(f"{_ONE}documents/<id:document_id>/", applications.Download, "application-document"),
    route("register/agreements/", agreements.Agreements, "agreements"),
]

ENDPOINTS = [
    route("apply/", api.Apply, "apply"),
    route("apply/<str:key>/", api.MyApplication, "my-application"),
    route("apply/<str:key>/documents/", api.MyDocuments, "my-application-documents"),
    route("register/applications/", api.Applications, "applications"),
    route(_ONE, api.OneApplication, "application"),
    route(f"{_ONE}documents/<id:document_id>/", api.Download, "application-document"),
    route(f"{_ONE}ask/", api.Ask, "application-ask"),
    route(f"{_ONE}accept/", api.Accept, "application-accept"),
    route(f"{_ONE}refuse/", api.Refuse, "application-refuse"),
    route(f"{_ONE}authority-informed/", api.AuthorityInformed, "application-authority-informed"),
    route("register/agreements/", api.Agreements, "agreements"),
    route("register/agreements/acceptances/", api.Acceptances, "agreement-acceptances"),
    route("register/group-applications/", groups_api.GroupApplications, "group-applications"),
    route(f"{_GROUP}agree/", groups_api.Agree, "group-application-agree"),
    route(f"{_GROUP}withdraw/", groups_api.Withdraw, "group-application-withdraw"),
    route(f"{_GROUP}approve/", groups_api.Approve, "group-application-approve"),
    route(f"{_GROUP}refuse/", groups_api.Refuse, "group-application-refuse"),
    route("register/group-notices/", groups_api.Notices, "group-notices"),
]
