"""The register's vocabulary."""

from enum import StrEnum

DEFAULT_ZONE = "TR1"


class Licence(StrEnum):
    """DUY 10."""

    GENERATION = "generation"
    AUTOPRODUCER = "autoproducer"
    AUTOPRODUCER_GROUP = "autoproducer_group"
    WHOLESALE = "wholesale"
    RETAIL = "retail"


class UnitKind(StrEnum):
    """DUY 21."""

    GENERATION = "generation"
    CONSUMPTION = "consumption"
    INTERCONNECTION = "interconnection"


class Connection(StrEnum):
    TRANSMISSION = "transmission"
    DISTRIBUTION = "distribution"


class Fuel(StrEnum):
    """`HYDRO` has a reservoir; `RIVER` has none."""

    GAS = "gas"
    HYDRO = "hydro"
    RIVER = "river"
    WIND = "wind"
    SOLAR = "solar"
    LIGNITE = "lignite"
    HARD_COAL = "hard_coal"
    IMPORTED_COAL = "imported_coal"
    FUEL_OIL = "fuel_oil"
    NAPHTHA = "naphtha"
    GEOTHERMAL = "geothermal"
    BIOMASS = "biomass"
    OTHER = "other"


class Activity(StrEnum):
    """What a participant can be barred from."""

    DAY_AHEAD = "day_ahead"
    BILATERAL = "bilateral"
    INTRADAY = "intraday"
    BALANCING = "balancing"
