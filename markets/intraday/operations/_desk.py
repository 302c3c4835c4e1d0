"""All that decides whether an order may enter the book, read in one round trip under the day's lock."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from django.db import connection

from markets.intraday import gate
from markets.intraday.rules import contracts, orders
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.parameters import ARTICLE
from markets.intraday.rules.tickets import Limits
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.text import msg
from registration.queries import standing
from registration.rules.kinds import Activity

_READ = """
SELECT code, valid_from <= %(day)s AND (valid_to IS NULL OR valid_to > %(day)s),
    ARRAY(SELECT participant_id FROM registration_restriction
          WHERE activity = 'intraday' AND starts_at <= %(now)s AND (ends_at IS NULL OR ends_at > %(now)s)),
    (SELECT min(expires_at) <= %(now)s FROM intraday_order
     WHERE day = %(day)s AND status IN ('open', 'inactive') AND expires_at IS NOT NULL),
    EXISTS(SELECT FROM core_moveddeadline WHERE day = %(day)s AND event IN (%(opening)s, %(gate)s)),
    ARRAY(SELECT hour FROM intraday_halt WHERE day = %(day)s AND resumed_at IS NULL),
    (SELECT json_object_agg(code, id) FROM registration_zone),
    (SELECT ARRAY[max_buy_lots, max_sell_lots, max_buy_price_kurus, min_sell_price_kurus] FROM intraday_ownlimit
     WHERE participant_id = %(own)s ORDER BY id DESC LIMIT 1),
    (SELECT id FROM intraday_order WHERE participant_id = %(own)s AND day = %(day)s AND hour = %(hour)s
     AND reference = %(reference)s AND NOT reference = ''),
    (SELECT coalesce(max(queue_number), 0) + 1 FROM intraday_order WHERE day = %(day)s AND hour = %(hour)s),
    CASE WHEN %(is_new)s THEN nextval('intraday_order_id_seq') END
FROM registration_participant WHERE id = %(own)s"""


class Desk(NamedTuple):
    """Time priority is a count, `back_of_queue`, since two orders can arrive at one instant."""

    own_id: int
    contract: Contract
    now: datetime
    code: str
    is_registered: bool
    barred_ids: list[int]
    has_lapsed_orders: bool
    has_moved_deadlines: bool
    halted_hours: list[int]
    zone_ids: dict[str, int]
    limit_values: list[int | None] | None
    same_reference: int | None
    back_of_queue: int
    new_order_id: int

    @property
    def limits(self) -> Limits:
        return Limits(*self.limit_values or ())

    @property
    def zone_codes(self) -> dict[int, str]:
        return {number: code for code, number in self.zone_ids.items()}

    def session(self, rules: Rules) -> orders.Session:
        if self.has_moved_deadlines:
            return gate.sessions([self.contract], rules)[self.contract]
        return orders.Session(contracts.opens_at(self.contract.day, rules), contracts.closes_at(self.contract, rules))

    def require_standing(self) -> None:
        """Short collateral is one of the restrictions. The register is asked only to word a refusal."""
        if not self.is_registered or self.own_id in self.barred_ids:
            standing.require_standing(
                participant_id=self.own_id, activity=Activity.INTRADAY, day=self.contract.day, at=self.now
            )

    def halt_problems(self, block_hours: int) -> Iterator[Problem]:
        day, first = self.contract
        for hour in sorted(self.halted_hours):
            if first <= hour < first + (block_hours or 1):
                message = msg("Trading in {contract} is halted.", contract=Contract(day, hour))
                yield Problem(message, ARTICLE, {"field": "contract"})


def read(own_id: int, contract: Contract, now: datetime, *, is_new: bool = False, reference: str = "") -> Desk:
    values = {"own": own_id, "now": now, "is_new": is_new, "reference": reference, **contract._asdict()}
    with connection.cursor() as cursor:
        cursor.execute(_READ, {"opening": gate.OPENING, "gate": gate.GATE, **values})
        return Desk(own_id, contract, now, *cursor.fetchone())
