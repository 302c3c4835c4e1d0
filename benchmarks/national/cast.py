"""The nation's users, balance responsible groups and balancing units."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import cycle

from django.db import transaction

from benchmarks.national.register import Nation
from mms.core.actors import Actor
from registration.models import Membership, Participant, Unit, UnitMeter
from tests import world

PLANTS, PLANT_OWNERS, PLANT_MW, GROUPS, MEMBERS = 500, 150, 200, 20, 10
BIGGEST_PLANTS = BIGGEST_MEMBERS = 50


@dataclass(frozen=True)
class Cast:
    """All by code. The biggest company is the first supplier."""

    nation: Nation
    actors: dict[str, Actor]
    plants_by_owner: dict[str, list[str]]
    meter_of_plant: dict[str, str]

    @property
    def biggest(self) -> str:
        return self.nation.suppliers[0]

    @property
    def plants(self) -> list[tuple[str, Actor]]:
        return [(plant, self.actors[owner]) for owner, own in self.plants_by_owner.items() for plant in own]


def _form_groups(nation: Nation, companies: dict[str, Participant]) -> None:
    leaders = [nation.suppliers[0]] * nation.scaled(BIGGEST_MEMBERS)
    leaders += nation.retailers[: nation.scaled(GROUPS)] * MEMBERS
    Membership.objects.bulk_create(
        Membership(member=companies[member], leader=companies[leader], valid_from=world.SINCE)
        for member, leader in zip(nation.suppliers[:0:-1], leaders, strict=False)
    )


@transaction.atomic
def assemble(nation: Nation) -> Cast:
    """A balancing unit is named after its owner and numbered from 1. One that is registered already is kept."""
    companies = Participant.objects.in_bulk([*nation.retailers, *nation.suppliers], field_name="code")
    _form_groups(nation, companies)
    others = cycle(nation.suppliers[1 : 1 + nation.scaled(PLANT_OWNERS)])
    owners = [nation.suppliers[0]] * (1 + nation.scaled(BIGGEST_PLANTS - 1))
    owners += [next(others) for _ in range(nation.scaled(PLANTS - BIGGEST_PLANTS))]
    plants: dict[str, list[str]] = defaultdict(list)
    known = set(Unit.objects.values_list("code", flat=True))
    for owner in owners:
        plants[owner].append(code := f"{owner}{len(plants[owner]) + 1}")
        if code not in known:
            world.meter(f"{code}-OUT", world.unit(code, companies[owner], mw=PLANT_MW))
    links = UnitMeter.objects.filter(unit__code__in=[code for own in plants.values() for code in own])
    actors = {code: world.actor(companies[code]) for code in (*nation.retailers, *nation.suppliers)}
    return Cast(nation, actors, dict(plants), dict(links.values_list("unit__code", "meter__code")))
