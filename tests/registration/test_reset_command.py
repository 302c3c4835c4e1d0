import pytest
from django.core.management import call_command
from django_otp.plugins.otp_totp.models import TOTPDevice

from mms.core import second_factor
from mms.core.actors import Role
from mms.core.errors import NotFound
from mms.core.models import AuditEntry
from tests import world


def test_the_last_operators_second_factor_is_reset_from_the_command_line(market):
    user = world.user(Role.MARKET_OPERATOR)
    TOTPDevice.objects.create(user=user, confirmed=True)
    call_command("reset_second_factor", user.username)
    assert not second_factor.is_on(user.pk)
    assert AuditEntry.objects.get(action="registration.reset_second_factor").name == "command line"
    with pytest.raises(NotFound, match="no user nobody"):
        call_command("reset_second_factor", "nobody")
