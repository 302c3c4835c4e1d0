"""The register's vocabulary."""

from enum import StrEnum

from mms.core.text import Message, msg

DEFAULT_ZONE = "TR1"


class _Labelled(StrEnum):
    @property
    def label(self) -> Message:
        return _LABELS[self]


class Licence(_Labelled):
    """DUY 10. Without one, an owner of storage or a consumer may provide ancillary services (ASR 10(2))."""

    GENERATION = "generation"
    AUTOPRODUCER = "autoproducer"
    AUTOPRODUCER_GROUP = "autoproducer_group"
    WHOLESALE = "wholesale"
    RETAIL = "retail"
    TRANSMISSION = "transmission"
    UNLICENSED = "unlicensed"


class UnitKind(_Labelled):
    """DUY 21."""

    GENERATION = "generation"
    CONSUMPTION = "consumption"
    INTERCONNECTION = "interconnection"
    STORAGE = "storage"


class Connection(_Labelled):
    TRANSMISSION = "transmission"
    DISTRIBUTION = "distribution"


class Fuel(_Labelled):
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
    WAVE = "wave"
    TIDAL = "tidal"
    OTHER = "other"


class Activity(_Labelled):
    """What a participant can be barred from."""

    DAY_AHEAD = "day_ahead"
    BILATERAL = "bilateral"
    INTRADAY = "intraday"
    BALANCING = "balancing"


# By value, so that a generation licence and a generation unit share their word.
_LABELS: dict[str, Message] = {
    Licence.GENERATION: msg("Generation"),
    Licence.AUTOPRODUCER: msg("Autoproducer"),
    Licence.AUTOPRODUCER_GROUP: msg("Autoproducer group"),
    Licence.WHOLESALE: msg("Wholesale"),
    Licence.RETAIL: msg("Retail"),
    Licence.UNLICENSED: msg("None: ancillary services only"),
    UnitKind.CONSUMPTION: msg("Consumption"),
    UnitKind.STORAGE: msg("Storage"),
    UnitKind.INTERCONNECTION: msg("Interconnection"),
    Connection.TRANSMISSION: msg("Transmission"),
    Connection.DISTRIBUTION: msg("Distribution"),
    Fuel.GAS: msg("Natural gas"),
    Fuel.HYDRO: msg("Hydro with a reservoir"),
    Fuel.RIVER: msg("Run of river"),
    Fuel.WIND: msg("Wind"),
    Fuel.SOLAR: msg("Solar"),
    Fuel.LIGNITE: msg("Lignite"),
    Fuel.HARD_COAL: msg("Hard coal"),
    Fuel.IMPORTED_COAL: msg("Imported coal"),
    Fuel.FUEL_OIL: msg("Fuel oil"),
    Fuel.NAPHTHA: msg("Naphtha"),
    Fuel.GEOTHERMAL: msg("Geothermal"),
    Fuel.BIOMASS: msg("Biomass"),
    Fuel.WAVE: msg("Wave"),
    Fuel.TIDAL: msg("Tidal"),
    Fuel.OTHER: msg("Other"),
    Activity.DAY_AHEAD: msg("Day-ahead market"),
    Activity.BILATERAL: msg("Bilateral contracts"),
    Activity.INTRADAY: msg("Intraday market"),
    Activity.BALANCING: msg("Balancing power market"),
}
