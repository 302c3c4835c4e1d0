"""A register of national size, loaded by SQL. Call it once Django is set up and the database is migrated.

Meter `n` is `M` and eight digits. It lies in region `n % 21`, is subtracted from that region's unit, and is added to
the unit of supplier `n % suppliers`. One meter in `HOURLY_EVERY` is hourly; the others are profiled.
"""

from dataclasses import dataclass
from datetime import date

from django.db import connection, transaction

from registration.models import Meter, Region, RegionUnit, UnitMeter
from tests import world

METERS, PARTICIPANTS, REGIONS, HOURLY_EVERY = 5_000_000, 1000, 21, 50
PROFILE_GROUP = "residential"


@dataclass(frozen=True)
class Nation:
    """A participant's one unit has its code, followed by `-U`."""

    meters: int
    retailers: list[str]
    suppliers: list[str]


def meter_code(number: int) -> str:
    return f"M{number:08}"


def consumer_number(number: int) -> str:
    return str(10_000_000_000 + number)


@transaction.atomic
def _fill(meters: int, regions: list[int], areas: list[int], portfolios: list[int], since: date, every: int) -> None:
    """Indexes and foreign keys are set aside and made again afterwards, as a restore from a backup would."""
    tables = [Meter._meta.db_table, UnitMeter._meta.db_table]
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL maintenance_work_mem = '512MB'")
        cursor.execute(
            """SELECT format('DROP INDEX %%s', indexrelid::regclass), pg_get_indexdef(indexrelid) FROM pg_index
               WHERE indrelid = ANY(%(tables)s::regclass[]) AND NOT indisunique
               UNION ALL
               SELECT format('ALTER TABLE %%s DROP CONSTRAINT %%I', conrelid::regclass, conname),
                      format('ALTER TABLE %%s ADD CONSTRAINT %%I %%s', conrelid::regclass, conname,
                             pg_get_constraintdef(oid))
               FROM pg_constraint WHERE conrelid = ANY(%(tables)s::regclass[]) AND contype = 'f'""",
            {"tables": tables},
        )
        set_aside = cursor.fetchall()
        for drop, _ in set_aside:
            cursor.execute(drop)
        cursor.execute("ALTER TABLE registration_unitmeter DISABLE TRIGGER USER")
        cursor.execute(
            """INSERT INTO registration_meter
                   (id, code, region_id, profile_group, consumer_name, consumer_number, valid_from)
               SELECT n, 'M' || lpad(n::text, 8, '0'), (%s::bigint[])[n %% %s + 1],
                   CASE WHEN n %% %s = 0 THEN '' ELSE %s END, 'Örnek ' || n, (10000000000 + n)::text, %s
               FROM generate_series(1, %s::integer) AS n""",
            [regions, len(regions), every, PROFILE_GROUP, since, meters],
        )
        cursor.execute("SELECT setval(pg_get_serial_sequence('registration_meter', 'id'), %s)", [meters])
        for units, sign in ((portfolios, 1), (areas, -1)):
            cursor.execute(
                """INSERT INTO registration_unitmeter
                       (meter_id, unit_id, sign, transformer_loss_e8, line_loss_e8, valid_from)
                   SELECT n, (%s::bigint[])[n %% %s + 1], %s, 0, 0, %s FROM generate_series(1, %s::integer) AS n""",
                [units, len(units), sign, since, meters],
            )
        cursor.execute("ALTER TABLE registration_unitmeter ENABLE TRIGGER USER")
        for _, make in set_aside:
            cursor.execute(make)


def load(scale: float = 1.0, *, meters: int = METERS, hourly_every: int = HOURLY_EVERY) -> Nation:
    """Fill an empty register."""
    meters, count = max(1000, round(meters * scale)), max(REGIONS + 4, round(PARTICIPANTS * scale))
    codes = [f"P{number:04}" for number in range(count)]
    with transaction.atomic():
        owners = [world.participant(code, licence="retail") for code in codes]
        units = [world.unit(f"{owner.code}-U", owner, kind="consumption", balancing=False).pk for owner in owners]
        regions = [Region.objects.create(code=f"R{n:02}", name=f"Örnek Bölge {n}").pk for n in range(REGIONS)]
        for region, unit in zip(regions, units, strict=False):
            RegionUnit.objects.create(region_id=region, unit_id=unit, valid_from=world.SINCE)
    _fill(meters, regions, units[:REGIONS], units[REGIONS:], world.SINCE, hourly_every)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    return Nation(meters, codes[:REGIONS], codes[REGIONS:])
