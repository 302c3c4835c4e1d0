"""The second factor: time-based codes (RFC 6238), and recovery codes for when the phone is lost."""

from hashlib import sha256

from django.conf import settings
from django.contrib.auth import get_user_model
from django.db import transaction
from django.utils.crypto import get_random_string
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from mms.core import audit, locks
from mms.core.actors import OPERATORS, Actor
from mms.core.errors import Forbidden, Problem, refusal
from mms.core.text import msg

RECOVERY_CODES = 10
_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


def is_on(user_id: int | None) -> bool:
    return bool(TOTPDevice.objects.filter(user_id=user_id, confirmed=True).exists())


def user_ids() -> set[int]:
    return set(TOTPDevice.objects.filter(confirmed=True).values_list("user_id", flat=True))


def is_required(actor: Actor) -> bool:
    return bool(settings.SECOND_FACTOR_REQUIRED) and actor.role in OPERATORS


def is_missing(actor: Actor) -> bool:
    return is_required(actor) and not is_on(actor.user_id)


def require(actor: Actor) -> None:
    if is_missing(actor):
        raise Forbidden(Problem(msg("An operator must set up a second factor first.")))


def recovery_codes_left(*, actor: Actor) -> int:
    return int(StaticToken.objects.filter(device__user_id=actor.user_id).count())


def proposed(*, actor: Actor, key: str) -> TOTPDevice:
    """A device that is not stored until `turn_on` sees a code from it."""
    return TOTPDevice(user_id=actor.user_id, name="authenticator", key=key)


@transaction.atomic
def turn_on(*, actor: Actor, key: str, code: str) -> list[str]:
    """The recovery codes. Sessions that were opened without the factor end."""
    locks.hold(f"second-factor:{actor.user_id}")
    if is_on(actor.user_id):
        raise refusal(msg("You have a second factor already."))
    device = proposed(actor=actor, key=key)
    device.save()
    if not device.verify_token(_bare(code)):
        raise refusal(msg("The code is wrong. Check that your phone's clock is right."), field="code")
    get_user_model().objects.get(pk=device.user_id).end_sessions()
    audit.record(actor, "account.second_factor_on", actor.name)
    return renew_recovery_codes(actor=actor)


@transaction.atomic
def renew_recovery_codes(*, actor: Actor) -> list[str]:
    """New codes, which cannot be read again, in place of the old ones."""
    StaticDevice.objects.filter(user_id=actor.user_id).delete()
    device = StaticDevice.objects.create(user_id=actor.user_id, name="recovery")
    codes = ["-".join(get_random_string(4, _UNMISTAKABLE) for _ in range(4)) for _ in range(RECOVERY_CODES)]
    StaticToken.objects.bulk_create(StaticToken(device=device, token=_digest(code)) for code in codes)
    audit.record(actor, "account.recovery_codes", actor.name)
    return codes


@transaction.atomic
def turn_off(*, actor: Actor) -> None:
    if is_required(actor):
        raise refusal(msg("An operator cannot do without a second factor."))
    remove(actor.user_id)
    audit.record(actor, "account.second_factor_off", actor.name)


def remove(user_id: int | None) -> None:
    TOTPDevice.objects.filter(user_id=user_id).delete()
    StaticDevice.objects.filter(user_id=user_id).delete()


@transaction.atomic
def spend(user_id: int | None, code: str) -> bool:
    """Whether the code, of either kind, is right. It will not be right again."""
    device = TOTPDevice.objects.select_for_update().filter(user_id=user_id, confirmed=True).first()
    if device is not None and device.verify_token(_bare(code)):
        return True
    return bool(StaticToken.objects.filter(device__user_id=user_id, token=_digest(code)).delete()[0])


def _bare(code: str) -> str:
    return "".join(code.lower().replace("-", " ").split())


def _digest(code: str) -> str:
    """Cut to the width of the library's column."""
    return sha256(_bare(code).encode()).hexdigest()[:16]
