"""Which of our public data sets stands behind each of the exchange's transparency addresses."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from markets.balancing.rules.kinds import SystemDirection
from registration.rules.kinds import Fuel

_MARKETS = "electricity-service/v1/markets"

DIRECTIONS = {
    SystemDirection.DEFICIT: "Enerji Açığı",
    SystemDirection.SURPLUS: "Enerji Fazlası",
    SystemDirection.BALANCED: "Dengede",
}


def _clock(start: datetime) -> dict[str, object]:
    return {"hour": f"{start:%H:%M}"}


def _time(start: datetime) -> dict[str, object]:
    return {"time": f"{start:%H:%M}"}


@dataclass(frozen=True)
class Report:
    """`fields` gives, for each of the exchange's names, our field, several to add up, or none if we lack it."""

    path: str
    data_set: str
    fields: Mapping[str, str | Sequence[str]]
    hour: Callable[[datetime], dict[str, object]] = _clock
    is_for_one_hour: bool = False

    def sources(self, name: str) -> Sequence[str]:
        ours = self.fields[name]
        return [ours] if isinstance(ours, str) else ours


def _instructions(way: str) -> Report:
    names = {"ZeroCoded": "tag_0", "OneCoded": "tag_1", "TwoCoded": "tag_2", "Delivered": "delivered"}
    fields = {f"{way}Regulation{name}": ours for name, ours in names.items()} | {"net": "net"}
    return Report(f"{_MARKETS}/bpm/data/order-summary-{way}", f"{way}-instructions", fields)


def _reserve(service: str, figure: str) -> Report:
    path = f"{_MARKETS}/ancillary-services/data/{service}-frequency-capacity-{figure}"
    return Report(path, f"{service}-reserve", {figure: figure}, lambda start: {"hour": start.hour})


def _bilateral(side: str) -> Report:
    path = f"{_MARKETS}/bilateral-contracts/data/bilateral-contracts-{side}-quantity"
    return Report(path, "bilateral-volumes", {"quantity": "volume"})


_IMBALANCES = {"positiveImbalance": "surplus", "negativeImbalance": "deficit"}
_NAMED_FUELS = {
    "dogalgaz": Fuel.GAS,
    "ruzgar": Fuel.WIND,
    "linyit": Fuel.LIGNITE,
    "tasKomur": Fuel.HARD_COAL,
    "ithalKomur": Fuel.IMPORTED_COAL,
    "fuelOil": Fuel.FUEL_OIL,
    "jeotermal": Fuel.GEOTHERMAL,
    "barajli": Fuel.HYDRO,
    "nafta": Fuel.NAPHTHA,
    "biokutle": Fuel.BIOMASS,
    "akarsu": Fuel.RIVER,
    "gunes": Fuel.SOLAR,
}
_FUELS: Mapping[str, str | Sequence[str]] = {
    "toplam": "total",
    **_NAMED_FUELS,
    "diger": [fuel for fuel in Fuel if fuel not in _NAMED_FUELS.values()],
}

REPORTS = {
    "mcp": Report(f"{_MARKETS}/dam/data/mcp", "day-ahead-prices", {"price": "price", "priceUsd": (), "priceEur": ()}),
    "interim-mcp": Report(f"{_MARKETS}/dam/data/interim-mcp", "interim-prices", {"marketTradePrice": "price"}),
    "dam-clearing": Report(
        f"{_MARKETS}/dam/data/clearing-quantity",
        "day-ahead-volumes",
        {"matchedBids": "bought", "matchedOffers": "sold"},
    ),
    "dam-volume": Report(
        f"{_MARKETS}/dam/data/day-ahead-market-trade-volume", "day-ahead-volumes", {"volumeOfAsk": "value"}
    ),
    "supply-demand": Report(
        f"{_MARKETS}/dam/data/supply-demand",
        "curves",
        {"price": "price", "supply": "supply", "demand": "demand"},
        is_for_one_hour=True,
    ),
    "dam-diff": Report(
        f"{_MARKETS}/dam/data/side-payments",
        "difference-amounts",
        {
            "originatingFromBids": "from_purchases",
            "originatingFromOffers": "from_sales",
            "originatingFromRounding": "from_rounding",
            "total": "total",
        },
    ),
    "smp": Report(
        f"{_MARKETS}/bpm/data/system-marginal-price",
        "system-prices",
        {"systemMarginalPrice": "smp"},
        lambda start: {"hour": start.isoformat()},
    ),
    "smp-dir": Report(f"{_MARKETS}/bpm/data/system-direction", "system-direction", {"systemDirection": "direction"}),
    "bpm-up": _instructions("up"),
    "bpm-down": _instructions("down"),
    "mcp-smp-imb": Report(
        "reporting-service/v1/data/ptf-smf-sdf",
        "imbalance-prices",
        {"ptf": "mcp", "smf": "smp", **_IMBALANCES, "systemStatus": "direction"},
        _time,
    ),
    "imb-qty": Report(f"{_MARKETS}/imbalance/data/imbalance-quantity", "imbalance-volumes", _IMBALANCES),
    "imb-vol": Report(f"{_MARKETS}/imbalance/data/imbalance-amount", "imbalance-amounts", _IMBALANCES),
    "wap": Report(f"{_MARKETS}/idm/data/weighted-average-price", "intraday-prices", {"wap": "average"}),
    "idm-log": Report(
        f"{_MARKETS}/idm/data/transaction-history",
        "intraday-trades",
        {"id": "number", "contractName": "contract", "price": "price", "quantity": "volume"},
    ),
    "bi-long": _bilateral("bid"),
    "bi-short": _bilateral("offer"),
    "kgup": Report("electricity-service/v1/generation/data/dpp", "schedules", _FUELS, _time),
    "eak": Report("electricity-service/v1/generation/data/aic", "availability", _FUELS, _time),
    "anc-pfk": _reserve("primary", "price"),
    "anc-sfk": _reserve("secondary", "price"),
    "anc-pf-qty": _reserve("primary", "amount"),
    "anc-sf-qty": _reserve("secondary", "amount"),
}
"""By the keys that the client eptr2 gives them."""
