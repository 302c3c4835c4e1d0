"""The register from files. A row without `valid_from` holds from the day that the caller gives."""

from collections.abc import Callable, Sequence
from datetime import date

from django.db import transaction

from mms.core import tables, web
from mms.core.actors import Actor
from mms.core.errors import Problem
from mms.core.quantities import FACTOR_PLACES
from mms.core.tables import Choice, Code, Column, Layout, Number, Text, YesNo
from mms.core.text import Message, msg
from registration.models import Meter
from registration.operations import groups, meters, participants, units
from registration.rules.kinds import DEFAULT_ZONE, Connection, Fuel, Licence, UnitKind
from registration.rules.units import Category

_VALID_FROM = Column("valid_from", tables.Day(), msg("Valid from"), aliases=("Başlangıç",), optional=True)
_VALID_TO = Column("valid_to", tables.Day(), msg("Ends on"), aliases=("Bitiş",), optional=True)

PARTICIPANTS = Layout(
    "participants",
    msg("Participants"),
    (
        Column("participant", Code(), msg("Participant"), field="code", example=("GUNES", "YEL")),
        Column("name", Text(), msg("Name"), aliases=("Unvan",), example=("Örnek Güneş A.Ş.", "Örnek Yel A.Ş.")),
        Column("licence", Choice(Licence), msg("Licence"), aliases=("Lisans", "License"), example="generation"),
        Column("leader", Code(), msg("Group leader"), optional=True, example=("", "GUNES")),
        Column("day_ahead", YesNo(), msg("Day-ahead market"), aliases=("GÖP",), example=("yes", "no")),
        Column("tax_number", Code(), msg("Tax number"), aliases=("VKN",), optional=True, default=""),
        Column("address", Text(300), msg("Address"), aliases=("Adres",), optional=True, default=""),
        _VALID_FROM,
        _VALID_TO,
    ),
)
UNITS = Layout(
    "units",
    msg("Units"),
    (
        Column("unit", Code(), msg("Unit"), field="code", example="GUNES1"),
        Column("participant", Code(), msg("Participant"), example="GUNES"),
        Column("kind", Choice(UnitKind), msg("Kind"), aliases=("Tür",), example="generation"),
        Column("connection", Choice(Connection), msg("Connection"), aliases=("Bağlantı",), example="distribution"),
        Column("balancing", YesNo(), msg("Balancing unit"), field="is_balancing", example="no"),
        Column("fuel", Choice(Fuel), msg("Fuel"), aliases=("Yakıt",), optional=True, example="solar"),
        Column(
            "capacity_mw", Number(3), msg("Capacity (MW)"), field="capacity_kw", aliases=("Kurulu güç",), example="12.5"
        ),
        Column("category", Choice(Category), msg("Category"), optional=True),
        Column("zone", Code(), msg("Zone"), optional=True, default=DEFAULT_ZONE),
        Column("name", Text(), msg("Name"), aliases=("Ad",), optional=True, default=""),
        _VALID_FROM,
        _VALID_TO,
    ),
)
METERS = Layout(
    "meters",
    msg("Meters"),
    (
        Column("meter", Code(), msg("Meter"), field="code", example="M100"),
        Column("unit", Code(), msg("Unit"), example="GUNES1"),
        Column("sign", tables.Integer(), msg("Sign"), aliases=("İşaret",), example="1"),
        Column(
            "transformer_loss",
            Number(FACTOR_PLACES),
            msg("Transformer loss"),
            field="transformer_loss_e8",
            aliases=("TKK",),
            example="0.0060",
        ),
        Column(
            "line_loss", Number(FACTOR_PLACES), msg("Line loss"), field="line_loss_e8", aliases=("HKK",), example="0"
        ),
        Column("grid", YesNo(), msg("Transmission configuration"), example="no"),
        Column("region", Code(), msg("Region"), optional=True, default=""),
        Column("profile_group", Code(), msg("Profile group"), aliases=("Profil",), optional=True, default=""),
        Column("consumer_name", Text(), msg("Consumer"), aliases=("Tüketici",), optional=True, default=""),
        Column("consumer_number", Code(), msg("Identity or tax number"), optional=True, default=""),
        _VALID_FROM,
    ),
)


@transaction.atomic
def import_participants(*, actor: Actor, table: tables.Table, valid_from: date) -> Message:
    table.refuse_repeats("participant")
    for row in table:
        with row.placing():
            participants.register_participant(
                actor=actor,
                code=row["participant"],
                name=row["name"],
                licence=row["licence"],
                day_ahead=row["day_ahead"],
                tax_number=row["tax_number"],
                address=row["address"],
                valid_from=row["valid_from"] or valid_from,
                valid_to=row["valid_to"],
            )
    members = table.where(lambda row: row["leader"] not in (None, row["participant"]))
    for row in members:
        with row.placing("leader"):
            first_day = row["valid_from"] or valid_from
            groups.join_group(actor=actor, member=row["participant"], leader=row["leader"], valid_from=first_day)
    return msg("Participants: {count}, of them in another's group: {members}.", count=len(table), members=len(members))


def _locator(rows: Sequence[tables.Row], table: tables.Table) -> Callable[[int, Problem], Problem]:
    positions = {row.number: position for position, row in enumerate(table)}

    def locate(number: int, problem: Problem) -> Problem:
        position = positions[rows[number].number]
        return table[position : position + 1].place(problem)

    return locate


@transaction.atomic
def import_units(*, actor: Actor, table: tables.Table, valid_from: date, reason: str = "") -> Message:
    table.refuse_repeats("unit")
    new = [
        units.NewUnit(
            code=row["unit"],
            name=row["name"],
            participant=row["participant"],
            kind=row["kind"],
            category=row["category"],
            connection=row["connection"],
            fuel=row["fuel"],
            zone=row["zone"],
            capacity_kw=row["capacity_mw"],
            is_balancing=row["balancing"],
            valid_from=row["valid_from"] or valid_from,
            valid_to=row["valid_to"],
        )
        for row in table
    ]
    units.register_units(actor=actor, units=new, reason=reason, locate=_locator(table, table))
    return msg("Units: {count}.", count=len(table))


@transaction.atomic
def import_meters(*, actor: Actor, table: tables.Table, valid_from: date, reason: str = "") -> Message:
    """A row per meter and unit. A meter that is already registered gets the new place and keeps its others."""
    table.refuse_repeats("meter", "unit", "valid_from")
    rows = sorted(table, key=lambda row: row["valid_from"] or valid_from)
    earliest = {row["meter"]: row for row in reversed(rows)}
    known = set(Meter.objects.filter(code__in=earliest).values_list("code", flat=True))
    first_rows = [row for row in rows if row["meter"] not in known and earliest[row["meter"]] is row]
    details = ("region", "profile_group", "consumer_name", "consumer_number")
    new = [
        meters.NewMeter(row["meter"], row["valid_from"] or valid_from, **{name: row[name] for name in details})
        for row in first_rows
    ]
    meters.register_meters(actor=actor, meters=new, locate=_locator(first_rows, table))
    places = [
        meters.Place(
            code=row["meter"],
            unit=row["unit"],
            valid_from=row["valid_from"] or valid_from,
            sign=row["sign"],
            transformer_loss_e8=row["transformer_loss"],
            line_loss_e8=row["line_loss"],
            in_grid=row["grid"],
        )
        for row in rows
    ]
    meters.place_meters(actor=actor, places=places, reason=reason, locate=_locator(rows, table))
    return msg("Meters: {count}, in {places} places.", count=len(earliest), places=len(table))


PARTICIPANT_FILE = web.Importer(PARTICIPANTS, import_participants)
UNIT_FILE = web.Importer(UNITS, import_units)
METER_FILE = web.Importer(METERS, import_meters)
