"""The triggers and constraints that keep binding rows as they are: each in place, enabled and unchanged."""

import pgtrigger
from django.apps import apps

from mms.auditing.examination import Examination, rows
from mms.core.text import msg

_TRIGGERS = """
SELECT relname, tgname, tgenabled IN ('O', 'A'), prosrc
FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid JOIN pg_proc ON pg_proc.oid = tgfoid
WHERE NOT tgisinternal AND pg_table_is_visible(tgrelid)"""
_CONSTRAINTS = """
SELECT conname FROM pg_constraint WHERE convalidated AND pg_table_is_visible(conrelid)
UNION SELECT relname FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid
WHERE indisunique AND indisvalid AND pg_table_is_visible(indrelid)"""
_LONGEST_NAME = 63


def examine(exam: Examination) -> None:
    _examine_triggers(exam)
    _examine_constraints(exam)


def _examine_triggers(exam: Examination) -> None:
    installed = {(table, name): (is_enabled, body) for table, name, is_enabled, body in rows(_TRIGGERS)}
    for model, trigger in pgtrigger.registered():
        exam.examined += 1
        table = model._meta.db_table
        place = msg("Table {table}", table=table)
        is_enabled, body = installed.get((table, trigger.get_pgid(model)), (False, None))
        if body is None:
            exam.find(place, msg("The trigger {name} is missing.", name=trigger.name))
        elif not is_enabled:
            exam.find(place, msg("The trigger {name} is disabled.", name=trigger.name))
        elif _squeezed(f"$${body}$$") not in _squeezed(str(trigger.compile(model).sql)):
            exam.find(place, msg("The trigger {name} has been changed.", name=trigger.name))


def _examine_constraints(exam: Examination) -> None:
    names = {name for (name,) in rows(_CONSTRAINTS)}
    for model in apps.get_models():
        for constraint in model._meta.constraints:
            exam.examined += 1
            if constraint.name[:_LONGEST_NAME] not in names:
                cause = msg("The constraint {name} is missing.", name=constraint.name)
                exam.find(msg("Table {table}", table=model._meta.db_table), cause)


def _squeezed(sql: str) -> str:
    return "".join(sql.split())
