"""How long before its hour an obligation of frequency control can still change."""

from datetime import time

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

AWARD_TIME = Parameter(
    "ancillary.award_time",
    msg("Frequency control tenders are awarded at the latest, the day before"),
    "",
    [Since(ALWAYS, time(11), "The system operator's schedule, ASR 13(1)(a), 21(1)(a)")],
)
NOTIFY_AHEAD = Parameter(
    "ancillary.notify_ahead",
    msg("The units that hold frequency control reserve are notified until this long before the hour"),
    "minutes",
    [Since(ALWAYS, 60, "ASR 13(1)(e), 21(1)(e)")],
    bounds=(0, 1440),
)
TRANSFER_AHEAD = Parameter(
    "ancillary.transfer_ahead",
    msg("Frequency control obligations are transferred until this long before the hour"),
    "minutes",
    [Since(ALWAYS, 90, "ASR 17(5), 25(4)")],
    bounds=(0, 1440),
)
UPDATE_AHEAD = Parameter(
    "ancillary.update_ahead",
    msg("Bids for additional reserve are updated until this long before the hour"),
    "minutes",
    [Since(ALWAYS, 120, "ASR 13(1)(ğ), 21(1)(g)")],
    bounds=(0, 1440),
)
PLATFORM_AHEAD = Parameter(
    "ancillary.platform_ahead",
    msg("The system operator buys reserve on the transfer platform from this long before the hour"),
    "minutes",
    [Since(ALWAYS, 120, "ASR 13(3), 21(3)")],
    bounds=(1, 1440),
)
