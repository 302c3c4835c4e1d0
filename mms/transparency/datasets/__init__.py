"""Everything that the market publishes (DUY 136). Every public door reads this catalogue, and nothing else."""

from mms.core.errors import not_found
from mms.core.text import msg
from mms.transparency.datasets import balancing, day_ahead, reserves, settled, system, trading
from mms.transparency.datasets.declaring import DataSet, Field, Grain, Measure, Row, Topic

__all__ = ["CATALOGUE", "DataSet", "Field", "Grain", "Measure", "Row", "Topic", "find"]

CATALOGUE: dict[str, DataSet] = {
    each.key: each for module in (day_ahead, trading, balancing, system, settled, reserves) for each in module.DATA_SETS
}


def find(key: str) -> DataSet:
    if key not in CATALOGUE:
        raise not_found(msg("There is no data set “{name}”.", name=key[:50]))
    return CATALOGUE[key]
