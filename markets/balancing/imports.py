"""Uploads. Each stores the whole file or none of it."""

from django.db import transaction

from markets.balancing import files, operations
from mms.core import tables, web
from mms.core.actors import Actor
from mms.core.errors import Problem, Refusal, refusal, refuse_any
from mms.core.text import Message, msg

MAX_INSTRUCTIONS = 1_000


def import_schedules(*, actor: Actor, table: tables.Table) -> Message:
    return msg(
        "Schedules, one for each unit and day: {count}.", count=files.submit_schedule_rows(actor=actor, rows=table)
    )


def import_offers(*, actor: Actor, table: tables.Table) -> Message:
    count = files.submit_offer_rows(actor=actor, rows=table)
    return msg(
        "Offer levels: {levels}. Units and days whose offers they replace: {count}.", levels=len(table), count=count
    )


def import_instructions(*, actor: Actor, table: tables.Table) -> Message:
    if len(table) > MAX_INSTRUCTIONS:
        raise refusal(msg("A file holds at most {count} instructions.", count=MAX_INSTRUCTIONS), file=table.file)
    problems: list[Problem] = []
    with transaction.atomic():
        operations.hold_for_instructions(actor=actor, targets=table.tuples("unit", "start"))
        for row in table:
            try:
                files.issue_instruction_row(actor=actor, row=row)
            except Refusal as refused:
                problems += refused.problems
        refuse_any(tables.capped(problems))
    return msg("Instructions: {count}.", count=len(table))


SCHEDULES = web.Importer(files.SCHEDULES, import_schedules)
OFFERS = web.Importer(files.OFFERS, import_offers)
INSTRUCTIONS = web.Importer(files.INSTRUCTIONS, import_instructions)
