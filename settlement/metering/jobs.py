"""Metering's deadlines."""

from mms.core import timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.text import msg
from settlement.metering import operations, uploads
from settlement.metering.rules import readings
from settlement.metering.rules.uploads import STORE_UPLOAD

EVENTS = [
    timetable.Event(
        STORE_UPLOAD,
        msg("Store a file of readings"),
        timetable.Cadence.DAILY,
        due=None,
        run=uploads.store,
        article="DUY 81",
        precedes=(readings.READINGS_DUE, readings.CORRECTIONS_DUE),
        slow=True,
    ),
    timetable.Event(
        readings.READINGS_DUE,
        msg("Meter readings are due"),
        timetable.Cadence.MONTHLY,
        due=lambda slot, rules: readings.readings_due(slot.day, rules),
        run=lambda run: operations.report_missing(actor=TIMETABLE, month=run.day),
        article="DUY 81(5)",
        concerns=(Role.METER_READER, Role.MARKET_OPERATOR),
    ),
    timetable.Event(
        readings.CORRECTIONS_DUE,
        msg("Corrected meter readings are due"),
        timetable.Cadence.MONTHLY,
        due=lambda slot, rules: readings.corrections_due(slot.day, rules),
        run=lambda run: operations.report_missing(actor=TIMETABLE, month=run.day),
        article="DUY 82(4)",
        concerns=(Role.METER_READER, Role.MARKET_OPERATOR),
    ),
]
