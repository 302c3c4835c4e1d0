"""Supplier switching from files."""

from datetime import date

from mms.core import tables, web
from mms.core.actors import Actor
from mms.core.quantities import FACTOR_PLACES
from mms.core.tables import Code, Column, Layout, Number, Text, YesNo
from mms.core.text import Message, msg
from registration.operations.switching import answers, applications
from registration.rules.switching import Answer, Claim

_METER = Column("meter", Code(), msg("Meter"), example="M100")


def _loss(name: str, title: Message, alias: str) -> Column:
    kind = Number(FACTOR_PLACES)
    return Column(name, kind, title, field=f"{name}_e8", aliases=(alias,), optional=True, default=0, example="0")


# In the order of a `Claim`'s fields.
CLAIMS = Layout(
    "switching-claims",
    msg("Consumers to supply"),
    (
        _METER,
        Column("unit", Code(), msg("Unit"), example="CIMENTO"),
        Column("consumer_number", Code(), msg("Consumer number"), aliases=("VKN", "TCKN"), example="1234567890"),
        Column("signed_on", tables.Day(), msg("Form dated"), aliases=("Form tarihi",), example="2024-01-25"),
        Column("consumer_name", Text(), msg("Consumer"), optional=True, default="", example="Örnek Fırın"),
        Column("region_unit", Code(), msg("Region's unit"), optional=True, default="", example="BATI-DB"),
        Column("profile_group", Code(), msg("Profile group"), optional=True, default=""),
        _loss("transformer_loss", msg("Transformer loss"), "TKK"),
        _loss("line_loss", msg("Line loss"), "HKK"),
    ),
)
REMOVALS = Layout("switching-removals", msg("Consumers to remove"), (_METER,))
WITHDRAWALS = Layout("switching-withdrawals", msg("Applications to withdraw"), (_METER,))
STRIKES = Layout("switching-rejections", msg("Applications to reject"), (_METER,))
ANSWERS = Layout(
    "switching-answers",
    msg("Answers"),
    (
        _METER,
        Column("approve", YesNo(), msg("Approve"), aliases=("Onay",), example="no"),
        Column("reason", Text(500), msg("Reason"), aliases=("Gerekçe",), optional=True, default="", example="Unpaid"),
    ),
)
INDEXES = Layout(
    "switching-indexes",
    msg("First indexes"),
    (
        _METER,
        Column("index_kwh", Number(3), msg("Index (kWh)"), field="index_wh", aliases=("Endeks",), example="1520.5"),
    ),
)


def import_claims(*, actor: Actor, table: tables.Table) -> Message:
    table.refuse_repeats("meter")
    claims = [Claim(*row) for row in table.tuples(*(column.name for column in CLAIMS.columns))]
    with table.placing():
        return msg("Consumers applied for: {count}.", count=applications.claim_consumers(actor=actor, claims=claims))


def import_removals(*, actor: Actor, table: tables.Table) -> Message:
    table.refuse_repeats("meter")
    with table.placing():
        count = applications.remove_consumers(actor=actor, meters=table.column("meter"))
    return msg("Removals applied for: {count}.", count=count)


def import_withdrawals(*, actor: Actor, table: tables.Table, form: str) -> Message:
    table.refuse_repeats("meter")
    with table.placing():
        count = applications.withdraw(actor=actor, meters=table.column("meter"), form=form)
    return msg("Applications withdrawn: {count}.", count=count)


def import_strikes(*, actor: Actor, table: tables.Table, applicant: str, reason: str) -> Message:
    table.refuse_repeats("meter")
    with table.placing():
        count = answers.strike_out(actor=actor, applicant=applicant, meters=table.column("meter"), reason=reason)
    return msg("Applications rejected: {count}.", count=count)


def import_answers(*, actor: Actor, table: tables.Table) -> Message:
    table.refuse_repeats("meter")
    given = [Answer(*row) for row in table.tuples("meter", "approve", "reason")]
    with table.placing():
        return msg("Answers: {count}.", count=answers.answer(actor=actor, answers=given))


def import_indexes(*, actor: Actor, table: tables.Table, month: date) -> Message:
    table.refuse_repeats("meter")
    with table.placing():
        count = answers.enter_indexes(actor=actor, month=month, indexes=table.tuples("meter", "index_kwh"))
    return msg("Indexes: {count}.", count=count)


CLAIM_FILE = web.Importer(CLAIMS, import_claims)
REMOVAL_FILE = web.Importer(REMOVALS, import_removals)
WITHDRAWAL_FILE = web.Importer(WITHDRAWALS, import_withdrawals)
STRIKE_FILE = web.Importer(STRIKES, import_strikes)
ANSWER_FILE = web.Importer(ANSWERS, import_answers)
INDEX_FILE = web.Importer(INDEXES, import_indexes)
