"""The register. Codes and names identify; every other fact has its period of validity."""

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q

from mms.core import clock
from mms.core.actors import Actor, Duty, Role
from mms.core.schema import Dated, append_only, never_deleted, no_overlap, one_of, period_not_empty
from registration.rules.kinds import Activity, Connection, Licence, UnitKind
from registration.rules.violations import WarningState, warning_state


class Zone(models.Model):
    """A trade zone (DUY 51)."""

    code = models.CharField(max_length=10, unique=True)
    name = models.CharField(max_length=100)

    def __str__(self) -> str:
        return self.code


class Region(models.Model):
    """The meters that one distribution company, or the transmission company, reads (DUY 15, 16)."""

    code = models.CharField(max_length=32, unique=True)
    name = models.CharField(max_length=100)

    def __str__(self) -> str:
        return self.code


class Participant(Dated):
    code = models.CharField(max_length=32, unique=True)
    name = models.CharField(max_length=200)
    licence = models.CharField(max_length=20)
    tax_number = models.CharField(max_length=10, blank=True)
    address = models.CharField(max_length=300, blank=True)
    eic = models.CharField(max_length=16, blank=True)

    class Meta:
        constraints = [period_not_empty("participant"), one_of("participant", "licence", Licence)]
        triggers = never_deleted("code")

    def __str__(self) -> str:
        return self.code


class DayAheadParticipation(Dated):
    """DUY 32."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="day_ahead_participations")

    class Meta:
        constraints = no_overlap("day_ahead_participation", "participant")


class Membership(Dated):
    """A place in another's balance responsible group (DUY 29). Without one, a participant answers for itself."""

    member = models.ForeignKey(Participant, models.PROTECT, related_name="memberships")
    leader = models.ForeignKey(Participant, models.PROTECT, related_name="led_memberships")

    class Meta:
        constraints = [
            *no_overlap("membership", "member"),
            models.CheckConstraint(name="membership_of_another", condition=~Q(member=F("leader"))),
        ]


class Unit(models.Model):
    """A settlement unit, UEVÇB (DUY 21)."""

    code = models.CharField(max_length=32, unique=True)
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=20)
    connection = models.CharField(max_length=20)
    fuel = models.CharField(max_length=20, blank=True)
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="units")
    eic = models.CharField(max_length=16, blank=True)

    class Meta:
        constraints = [one_of("unit", "kind", UnitKind), one_of("unit", "connection", Connection)]
        triggers = never_deleted("code", "kind", "connection", "zone")

    def __str__(self) -> str:
        return self.code


class UnitRegistration(Dated):
    """Whose account a unit stands in (DUY 21(3)), its capacity, and whether it is a balancing unit (DUY 22)."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="registrations")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="unit_registrations")
    capacity_kw = models.PositiveBigIntegerField()
    is_balancing = models.BooleanField(default=False)

    class Meta:
        constraints = no_overlap("unit_registration", "unit")


class Meter(Dated):
    code = models.CharField(max_length=32, unique=True)
    region = models.ForeignKey(Region, models.PROTECT, null=True, blank=True, related_name="meters")

    class Meta:
        constraints = [period_not_empty("meter")]
        triggers = never_deleted("code")

    def __str__(self) -> str:
        return self.code


class _Placement(Dated):
    """A meter in a configuration, with its loss factors TKK and HKK (DUY 85) in units of 10⁻⁸."""

    transformer_loss_e8 = models.PositiveIntegerField(default=0)
    line_loss_e8 = models.PositiveIntegerField(default=0)

    class Meta:
        abstract = True


class UnitMeter(_Placement):
    """A meter in a unit's configuration: added with sign 1, subtracted with sign -1."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="unit_meters")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="unit_meters")
    sign = models.SmallIntegerField()

    class Meta:
        constraints = [
            *no_overlap("unit_meter", "meter", "unit"),
            models.CheckConstraint(name="unit_meter_sign", condition=Q(sign__in=[-1, 1])),
        ]


class GridMeter(_Placement):
    """A meter in the transmission configuration, over which the loss factor is taken (DUY 86)."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="grid_meters")

    class Meta:
        constraints = no_overlap("grid_meter", "meter")


class Restriction(models.Model):
    """A participant's standing: what it may not do, and why. `cause` lets whoever imposed it lift it."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="restrictions")
    activity = models.CharField(max_length=20)
    cause = models.CharField(max_length=30)
    reason = models.JSONField(help_text="Wordings.")
    rule = models.CharField(max_length=30, blank=True)
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [one_of("restriction", "activity", Activity)]
        triggers = never_deleted("participant", "activity", "cause", "starts_at")


class WrittenWarning(models.Model):
    """An operator's notice that a participant has broken a rule (DUY 137)."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="warnings")
    issuer = models.CharField(max_length=20, help_text="The operator's role.")
    rule = models.CharField(max_length=30)
    violation = models.JSONField(help_text="Wordings.")
    occurred_on = models.DateField()
    reference = models.CharField(max_length=100, blank=True, help_text="Names the case, which is warned of only once.")
    repeats = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    issued_at = models.DateTimeField()
    issued_by = models.CharField(max_length=150)
    remedy_by = models.DateField(help_text="The last day.")
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True)
    remedy = models.JSONField(null=True, help_text="Wordings.")
    remedied_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="warning_once_per_case", fields=["participant", "reference"], condition=~Q(reference="")
            )
        ]
        triggers = never_deleted(
            "participant",
            "issuer",
            "rule",
            "violation",
            "occurred_on",
            "reference",
            "repeats",
            "issued_at",
            "issued_by",
            "remedy_by",
        )

    @property
    def state(self) -> WarningState:
        return warning_state(
            is_reported=hasattr(self, "report"),
            is_repeat=self.repeats_id is not None,
            is_remedied=self.remedied_at is not None,
            remedy_by=self.remedy_by,
            today=clock.today(),
        )


class AuthorityReport(models.Model):
    """A report to the Energy Market Regulatory Authority. Its text is fixed when it is made."""

    warning = models.OneToOneField(WrittenWarning, models.PROTECT, related_name="report")
    sections = models.JSONField(help_text="Pairs of a heading and a text, each as wordings.")
    made_at = models.DateTimeField()
    made_by = models.CharField(max_length=150)

    class Meta:
        triggers = append_only()


class User(AbstractBaseUser):
    username = models.CharField(max_length=150, unique=True)
    email = models.EmailField(blank=True)
    role = models.CharField(max_length=20)
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, blank=True, related_name="users")
    region = models.ForeignKey(Region, models.PROTECT, null=True, blank=True, related_name="users")
    duties = ArrayField(models.CharField(max_length=20), default=list, blank=True)
    is_active = models.BooleanField(default=True)

    objects = BaseUserManager["User"]()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="user_participant_by_role",
                condition=Q(role=Role.PARTICIPANT.value, participant__isnull=False)
                | (~Q(role=Role.PARTICIPANT.value) & Q(participant=None)),
            )
        ]

    @property
    def actor(self) -> Actor:
        duties = frozenset(Duty(duty) for duty in self.duties)
        return Actor(Role(self.role), self.username, self.pk, self.participant_id, self.region_id, duties)
