"""Members' shares in a group's imbalance: a leader's statement has all of them, and a member's its own."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Q

from mms.core import calendar
from mms.core.errors import not_found
from mms.core.text import msg
from settlement.metering.rules.series import unpack
from settlement.statements.models import MemberShare, Statement


@dataclass(frozen=True)
class ShareHour:
    leader: str
    zone: str
    day: date
    hour: int
    volume_wh: int
    amount_kurus: int


def of_statement(statement: Statement) -> list[MemberShare]:
    own = Q(statement=statement) | Q(member_id=statement.participant_id, statement__run_id=statement.run_id)
    found = MemberShare.objects.filter(own).select_related("member", "zone", "statement__participant")
    return list(found.order_by("member__code", "zone_id", "id"))


def hours_of(statement: Statement, member: str) -> list[ShareHour]:
    run, shares = statement.run, [share for share in of_statement(statement) if share.member.code == member]
    if not shares:
        raise not_found(msg("This statement has no share of {code}.", code=member))
    return [
        ShareHour(share.statement.participant.code, share.zone.code, day, hour, volume, amount)
        for share in shares
        for (day, hour), volume, amount in zip(
            calendar.hours_of_month(run.month),
            unpack(share.volumes_wh).tolist(),
            unpack(share.amounts_kurus).tolist(),
            strict=True,
        )
        if day >= run.first_day
    ]
