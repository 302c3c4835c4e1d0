from django.contrib.auth.tokens import default_token_generator

from mms.core import tokens
from mms.core.actors import Duty
from mms.core.models import Mail
from registration.models import User
from registration.operations import invitations
from tests.isolation.expecting import (
    ACCOUNTS,
    ANYBODY,
    MARKET,
    OWNER,
    PARTICIPANTS,
    pages,
    reads,
    writes,
)
from tests.isolation.scene import INVOICED


def invite(scene):
    address = scene.secret("gizli@ornek.example", OWNER | MARKET)
    scene.invitation = invitations.invite(actor=scene.owner, email=address, duties=[Duty.TRADE]).pk
    invitations.invite(actor=scene.owner, email="open@ornek.example")  # Its link shows the address to its holder.
    scene.invitation_secret = Mail.objects.get(address="open@ornek.example").body.split()[-1].split("/")[-2]
    user = User.objects.create(username="gas-trader", role=scene.owner.role, participant=scene.gas)
    scene.forgetful, scene.reset_secret = user.pk, default_token_generator.make_token(user)
    tokens.create(actor=scene.owner, name=scene.secret("Gizli robot", OWNER | MARKET), scopes=[], days=1)
    scene.token_key = tokens.mine(actor=scene.owner).get().token_key


STEPS = [(INVOICED, invite)]
EXPECTED = [
    *pages(
        ANYBODY, "/invitation/{invitation_secret}/ /password/reset/{forgetful}/{reset_secret}/ /password/forgotten/"
    ),
    *pages(ACCOUNTS, "/password/"),
    *pages(PARTICIPANTS | MARKET, "/register/users/"),
    *pages(OWNER | MARKET, "/register/users/gas-trader/"),
    *reads(ACCOUNTS, "tokens/"),
    *reads(PARTICIPANTS | MARKET, "register/users/ register/invitations/"),
    *writes(OWNER, "tokens/{token_key}/", "DELETE"),
    *writes(OWNER | MARKET, "register/users/gas-trader/", "PATCH", is_active=False),
    *writes(OWNER | MARKET, "register/users/gas-trader/unlock/"),
    *writes(OWNER | MARKET, "register/users/gas-trader/second-factor/ register/invitations/{invitation}/", "DELETE"),
]
