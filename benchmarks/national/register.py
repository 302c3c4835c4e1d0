"""A register of national size, loaded by SQL.

Meter `n` is `M` and eight digits. It lies in region `n % 21`, is subtracted from that region's unit, and is added to
the unit of supplier `n % suppliers`. One meter in `hourly_every` is hourly; the others are profiled.
"""

from dataclasses import dataclass

from django.db import transaction
from django.db.models import Max

from benchmarks.national import bulk
from registration.models import Meter, Participant, Region, RegionUnit
from tests import world

METERS, PARTICIPANTS, REGIONS, HOURLY_EVERY = 5_000_000, 1000, 21, 50
PROFILE_GROUP = "residential"
_TABLES = ("registration_meter", "registration_unitmeter")


@dataclass(frozen=True)
class Nation:
    """A participant's portfolio is the unit with its code, followed by `-U`."""

    scale: float
    meters: int
    hourly_every: int
    retailers: list[str]
    suppliers: list[str]

    def scaled(self, count: int) -> int:
        return max(1, round(count * self.scale))


def meter_code(number: int) -> str:
    return f"M{number:08}"


def consumer_number(number: int) -> str:
    return str(10_000_000_000 + number)


def _fill(nation: Nation, regions: list[int], units: list[int]) -> None:
    before = Meter.objects.aggregate(last=Max("pk", default=0))["last"]
    with bulk.loading(_TABLES) as cursor:
        cursor.execute(
            """INSERT INTO registration_meter
                   (id, code, region_id, profile_group, consumer_name, consumer_number, valid_from)
               SELECT %s + n, 'M' || lpad(n::text, 8, '0'), (%s::bigint[])[n %% %s + 1],
                   CASE WHEN n %% %s = 0 THEN '' ELSE %s END, 'Örnek ' || n, (10000000000 + n)::text, %s
               FROM generate_series(1, %s::integer) AS n""",
            [before, regions, len(regions), nation.hourly_every, PROFILE_GROUP, world.SINCE, nation.meters],
        )
        cursor.execute("SELECT setval(pg_get_serial_sequence('registration_meter', 'id'), max(id)) FROM " + _TABLES[0])
        for some, sign in ((units[REGIONS:], 1), (units[:REGIONS], -1)):
            cursor.execute(
                """INSERT INTO registration_unitmeter
                       (meter_id, unit_id, sign, transformer_loss_e8, line_loss_e8, valid_from)
                   SELECT %s + n, (%s::bigint[])[n %% %s + 1], %s, 0, 0, %s
                   FROM generate_series(1, %s::integer) AS n""",
                [before, some, len(some), sign, world.SINCE, nation.meters],
            )


def load(
    scale: float = 1.0,
    *,
    meters: int = METERS,
    hourly_every: int = HOURLY_EVERY,
    first_retailer: str | None = None,
    first_supplier: str | None = None,
) -> Nation:
    """The first retailer and the first supplier may be companies that are registered already."""
    codes = [f"P{number:04}" for number in range(max(REGIONS + 4, round(PARTICIPANTS * scale)))]
    codes[0], codes[REGIONS] = first_retailer or codes[0], first_supplier or codes[REGIONS]
    nation = Nation(scale, max(1000, round(meters * scale)), hourly_every, codes[:REGIONS], codes[REGIONS:])
    with transaction.atomic():
        known = Participant.objects.in_bulk(codes, field_name="code")
        owners = [known.get(code) or world.participant(code, licence="retail") for code in codes]
        units = [world.unit(f"{owner.code}-U", owner, kind="consumption", balancing=False).pk for owner in owners]
        regions = [Region.objects.create(code=f"R{n:02}", name=f"Örnek Bölge {n}").pk for n in range(REGIONS)]
        for region, unit in zip(regions, units, strict=False):
            RegionUnit.objects.create(region_id=region, unit_id=unit, valid_from=world.SINCE)
    _fill(nation, regions, units)
    bulk.tidy_up()
    return nation
