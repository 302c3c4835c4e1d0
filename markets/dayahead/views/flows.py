"""What passed between the zones, and the income from their price differences."""

from collections.abc import Sequence

from markets.dayahead.models import Auction, Flow, ZoneResult
from markets.dayahead.queries import zones
from mms.core import web
from mms.core.text import msg


def between_zones(auction: Auction, announced: Sequence[ZoneResult], flows: Sequence[Flow]) -> web.Blocks:
    if not flows:
        yield web.Note(msg("No trade between the zones was allowed on this day, so each has its own price."))
        return
    labels = web.hour_labels(auction.day)
    lines = [(f"{flow.limit.from_zone.code} → {flow.limit.to_zone.code}", flow) for flow in flows]
    series = [web.Series(name, flow.lots, "bar", places=1) for name, flow in lines]
    yield web.Chart(msg("Flows between zones"), series, labels=labels, unit="MWh")
    columns = [web.Column(labels.__getitem__, msg("Hour"))]
    columns += [
        web.Column(result.prices_kurus.__getitem__, msg("PTF in {zone}", zone=result.zone.code), "price")
        for result in announced
    ]
    for name, flow in lines:
        columns += [
            web.Column(flow.lots.__getitem__, msg("Flow {line}", line=name), "volume", total=True),
            web.Column(flow.limit.lots.__getitem__, msg("Limit {line}", line=name), "volume"),
        ]
    income = zones.hourly_congestion_income(auction)
    yield web.Table(
        msg("Trade between zones"),
        list(range(len(labels))),
        [*columns, web.Column(income.__getitem__, msg("Congestion income"), "lira", total=True)],
        help=msg("Prices part where a flow is at its limit. The difference goes to the system operator (DUY 99)."),
    )
