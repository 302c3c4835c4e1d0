"""The market that the pages show: the isolation tests' scene, which has one of every rare object, and then the nation.

The scene's GAS becomes the biggest generator, trader and group leader, and its TOWN a region's retailer.
"""

import json
from operator import attrgetter

from django.db import connection, transaction

from benchmarks.national import month
from benchmarks.pages import addresses
from markets.ancillary.models.tenders import Tender
from markets.balancing.models.instructions import Instruction
from markets.bilateral.models import ContractVersion
from markets.dayahead.models import Confirmation, Order
from markets.intraday import models as intraday
from markets.intraday.rules.contracts import Contract
from mms.core import calendar, clock
from mms.core.models import Objection
from registration.models import Participant
from settlement.billing.models import AdvanceNotice, Invoice
from settlement.collateral.models import Calculation
from settlement.services.models import NoticeLine
from settlement.statements.models import Statement
from settlement.statements.rules.items import Item
from tests.isolation.scene import ORDERING, Scene


def _national_gaps(gas: Participant) -> dict[str, object]:
    """The objects of the national month that take the place of the scene's small ones."""
    day = addresses.BUSY_DAY
    own = {"participant": gas, "day": day}
    statement = Statement.objects.filter(participant=gas).latest("pk")
    contract = ContractVersion.objects.filter(seller=gas, day=day).latest("pk")
    line = NoticeLine.objects.filter(notice__participant=gas).latest("pk")
    return {
        "day": day,
        "eve": day - calendar.DAY,
        "month": f"{month.MONTH:%Y-%m}",
        "first_day": month.MONTH,
        "order": Order.objects.filter(**own).earliest("pk").pk,
        "confirmation": Confirmation.objects.filter(participant=gas, auction__day=day).latest("pk").pk,
        "contract_version": contract.pk,
        "sent": contract.notification_id,
        "contract": Contract(day, 10),
        "intraday_order": intraday.Order.objects.filter(**own).latest("filled_lots").pk,
        "trade": intraday.Trade.objects.filter(seller=gas, day=day).latest("pk").pk,
        "instruction": Instruction.objects.filter(**own).latest("pk").pk,
        "service_tender": Tender.objects.filter(valid_from=day).latest("pk").pk,
        "payment_notice": line.notice_id,
        "notice_line": line.pk,
        "statement": statement.pk,
        "settlement_run": statement.run_id,
        "line": statement.lines.get(item=Item.DAY_AHEAD_SALES).pk,
        "objection": Objection.objects.filter(participant=gas).latest("pk").pk,
        "advance": AdvanceNotice.objects.get(**own).number,
        "invoice": Invoice.objects.filter(participant=gas).latest("pk").number,
        "requirement": Calculation.objects.filter(**own).latest("pk").pk,
    }


def note_gaps(scene: Scene) -> None:
    """Kept in the database, so that a later run finds what to put in the addresses."""
    gaps = {name: attrgetter(name)(scene) for name in addresses.gap_names()} | _national_gaps(scene.gas)
    texts = {name: str(value) for name, value in gaps.items()}
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TABLE {addresses.GAPS_TABLE} (gaps text)")
        cursor.execute(f"INSERT INTO {addresses.GAPS_TABLE} VALUES (%s)", [json.dumps(texts)])


def store(scale: float) -> None:
    with clock.frozen(ORDERING):
        with transaction.atomic():
            scene = Scene()
        month.store(scale, first_retailer=scene.town.code, first_supplier=scene.gas.code)
        note_gaps(scene)
