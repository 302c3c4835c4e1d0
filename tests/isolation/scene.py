"""The market that the walk looks at: 29 February 2024, traded, settled and invoiced by the real operations."""

from datetime import date
from importlib import import_module
from pkgutil import iter_modules

from mms.core import clock, timetable
from mms.core.actors import Role
from tests import world
from tests.isolation import expectations
from tests.isolation.expecting import BANK, MARKET, OTHER, OWNER, READER, SYSTEM
from tests.settlement.statements.leap_day import DAY, EVE, march

ORDERING, SCHEDULING, EVENING, DELIVERY = world.at(EVE, 9), world.at(EVE, 15), world.at(EVE, 19), world.at(DAY, 10)
DELIVERED, SETTLING, SETTLED, INVOICED = march(1, 2), march(11, 9), march(11, 10), march(16, 9)
ROLES = {MARKET: Role.MARKET_OPERATOR, SYSTEM: Role.SYSTEM_OPERATOR, READER: Role.METER_READER, BANK: Role.BANK}


def declared(name):
    modules = (import_module(f"{expectations.__name__}.{found.name}") for found in iter_modules(expectations.__path__))
    return [item for module in modules for item in getattr(module, name, ())]


class Scene:
    """Its attributes fill the gaps in addresses. PEER is whom the owner trades with."""

    day, month, eve, first_day = DAY, "2024-02", EVE, date(2024, 2, 1)

    def __init__(self):
        clock.move_to(ORDERING)
        world.open_market(DAY)
        self.gas, self.town = world.participant("GAS"), world.participant("TOWN", licence="retail")
        self.owner, self.other = world.actor(self.gas), world.actor(self.town)
        self.peer = world.actor(world.participant("PEER"))
        self.market, self.system = world.actor(Role.MARKET_OPERATOR), world.actor(Role.SYSTEM_OPERATOR)
        self.meter = world.meter("M1", world.unit("GAS1", self.gas, mw=200))
        for number, code in ((2, "CITY"), (3, "MALL")):
            world.meter(f"M{number}", world.unit(code, self.town, kind="consumption", balancing=False))
        self.secrets = {}
        for instant, step in sorted(declared("STEPS"), key=lambda step: step[0]):
            (timetable.play_until if instant <= DELIVERED else clock.move_to)(instant)
            step(self)

    def users(self):
        return {who: world.user(party) for who, party in {OWNER: self.gas, OTHER: self.town, **ROLES}.items()}

    def secret(self, text, known_to):
        """Only these may ever be shown this text, or this figure, written without thousands separators."""
        self.secrets[text] = known_to
        return text

    def __getitem__(self, name):
        return getattr(self, name)
