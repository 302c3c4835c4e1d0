from mms.core.web import route
from registration.api import users as api
from registration.views import passwords, users

PAGES = [
    route("register/users/", users.Users, "users"),
    route("register/users/<str:username>/", users.OneUser, "user"),
    route("invitation/<str:secret>/", passwords.AcceptInvitation, "invitation"),
    route("password/", passwords.ChangePassword, "password"),
    route("password/forgotten/", passwords.ForgottenPassword, "forgotten-password"),
    route("password/reset/<id:user_id>/<str:secret>/", passwords.ResetPassword, "reset-password"),
]

ENDPOINTS = [
    route("register/users/", api.Users, "users"),
    route("register/users/<str:username>/", api.OneUser, "user"),
    route("register/users/<str:username>/unlock/", api.Unlock, "user-unlock"),
    route("register/users/<str:username>/second-factor/", api.SecondFactor, "user-second-factor"),
    route("register/invitations/", api.Invitations, "invitations"),
    route("register/invitations/<id:invitation_id>/", api.OneInvitation, "invitation"),
]
