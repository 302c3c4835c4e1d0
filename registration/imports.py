"""The register from files. A row without `valid_from` holds from the day that the caller gives."""

from datetime import date

from django.db import transaction

from mms.core import tables, web
from mms.core.actors import Actor
from mms.core.quantities import FACTOR_PLACES
from mms.core.tables import Choice, Code, Column, Layout, Number, Text, YesNo
from mms.core.text import Message, msg
from registration.models import Meter
from registration.operations import groups, meters, participants, units
from registration.rules.kinds import DEFAULT_ZONE, Connection, Fuel, Licence, UnitKind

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


@transaction.atomic
def import_units(*, actor: Actor, table: tables.Table, valid_from: date) -> Message:
    table.refuse_repeats("unit")
    for row in table:
        with row.placing():
            units.register_unit(
                actor=actor,
                code=row["unit"],
                name=row["name"],
                participant=row["participant"],
                kind=row["kind"],
                connection=row["connection"],
                fuel=row["fuel"],
                zone=row["zone"],
                capacity_kw=row["capacity_mw"],
                is_balancing=row["balancing"],
                valid_from=row["valid_from"] or valid_from,
                valid_to=row["valid_to"],
            )
    return msg("Units: {count}.", count=len(table))


@transaction.atomic
def import_meters(*, actor: Actor, table: tables.Table, valid_from: date) -> Message:
    """A row per meter and unit. A meter that is already registered gets the new place and keeps its others."""
    table.refuse_repeats("meter", "unit", "valid_from")
    by_meter = table.group_by("meter")
    known = set(Meter.objects.filter(code__in=by_meter).values_list("code", flat=True))
    for code, rows in by_meter.items():
        dated = sorted(((row["valid_from"] or valid_from, row) for row in rows), key=lambda pair: pair[0])
        if code not in known:
            with dated[0][1].placing():
                meters.register_meter(actor=actor, code=code, valid_from=dated[0][0], region=dated[0][1]["region"])
        in_grid: dict[date, dict[str, int]] = {}
        for day, row in dated:
            losses = {"transformer_loss_e8": row["transformer_loss"], "line_loss_e8": row["line_loss"]}
            if row["grid"] and in_grid.setdefault(day, losses) != losses:
                message = msg("{meter} counts once in the transmission configuration, so with one loss.", meter=code)
                raise row.refusal(message, "DUY 86", column="transformer_loss")
            with row.placing():
                meters.place_meter(actor=actor, code=code, unit=row["unit"], sign=row["sign"], valid_from=day, **losses)
                if row["grid"]:
                    meters.set_grid(actor=actor, code=code, in_grid=True, valid_from=day, **losses)
    return msg("Meters: {count}, in {places} places.", count=len(by_meter), places=len(table))


PARTICIPANT_FILE = web.Importer(PARTICIPANTS, import_participants)
UNIT_FILE = web.Importer(UNITS, import_units)
METER_FILE = web.Importer(METERS, import_meters)
