"""Each series of invoice numbers counts from 1 in each year, with no gap and no double."""

import re

from mms.auditing.examination import Examination, rows
from mms.core.text import msg

_NUMBERS = """
SELECT number FROM (
    SELECT number FROM billing_invoice
    UNION ALL SELECT number FROM defaults_interestinvoice
    UNION ALL SELECT number FROM services_serviceinvoice
) AS numbers ORDER BY number COLLATE "C"
"""
_FORM = re.compile(r"([A-Z]{3}[0-9]{4})(?!0{9})([0-9]{9})")
_MISCOUNTED = """
SELECT number FROM billing_invoice WHERE substr(number, 4) <> year || lpad(sequence::text, 9, '0') ORDER BY id"""


def examine(exam: Examination) -> None:
    last: dict[str, int] = {}
    for (number,) in rows(_NUMBERS):
        exam.examined += 1
        place = msg("Invoice {number}", number=number)
        if not (parts := _FORM.fullmatch(number)):
            exam.find(place, msg("Its number is not a series, a year and nine digits."))
            continue
        series, sequence = parts[1], int(parts[2])
        previous, last[series] = last.get(series, 0), sequence
        if sequence == previous:
            exam.find(place, msg("Its number is used twice."))
        elif missing := sequence - previous - 1:
            first = f"{series}{previous + 1:09d}"
            exam.find(place, msg("Numbers missing before it: {count}, from {first} on.", count=missing, first=first))
    for (number,) in rows(_MISCOUNTED):
        cause = msg("Its number differs from the year and count by which the next one is given.")
        exam.find(msg("Invoice {number}", number=number), cause)
