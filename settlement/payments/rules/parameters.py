"""The times of payments. Due dates belong to the notices and invoices that they are on."""

from datetime import time

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

LIST_TIME = Parameter(
    "payments.list_time",
    msg("Time at which the bank gets the day's payouts"),
    "",
    [Since(ALWAYS, time(9), "DUY 120(1)(g); the hour is ours")],
)
REFUND_TIME = Parameter(
    "payments.refund_time",
    msg("Time on the next working day by which money is paid back"),
    "",
    [Since(ALWAYS, time(17), "Our ruling, after DUY 132/Ç(2)")],
)
