"""Joining the market: an application's states, papers and limits, and the agreements (DUY 25 to 27)."""

from enum import StrEnum

from mms.core.text import Message, msg
from registration.rules.kinds import Licence

# What visitors can store before the market operator has accepted anything of theirs.
MAX_APPLICATIONS_A_DAY = 20
MAX_APPLICATIONS_A_VISITOR = 3
MAX_DOCUMENTS = 15
MAX_APPLICATION_BYTES = 40 * 2**20
MAX_UNACCEPTED_BYTES = 1024 * 2**20
UNACCEPTED_DAYS = 30

MAX_TEXT = 4000
MAX_AGREEMENT_TEXT = 200_000


class _Labelled(StrEnum):
    @property
    def label(self) -> Message:
        return _LABELS[self]


class ApplicationState(_Labelled):
    IN_REVIEW = "in_review"
    INCOMPLETE = "incomplete"
    ACCEPTED = "accepted"
    REFUSED = "refused"
    LAPSED = "lapsed"
    WITHDRAWN = "withdrawn"


OPEN = (ApplicationState.IN_REVIEW, ApplicationState.INCOMPLETE)


class Paper(_Labelled):
    """DUY 26(3), 27(5). The form in MMS is the registration form."""

    LICENCE = "licence_copy"
    SIGNATURES = "signatures"
    GAZETTE = "gazette"
    OTHER = "other"


REQUIRED_PAPERS = (Paper.LICENCE, Paper.SIGNATURES, Paper.GAZETTE)
# The transmission company and providers without a licence (ASR 10(3)) are entered by the market operator.
LICENCES = tuple(licence for licence in Licence if licence not in (Licence.TRANSMISSION, Licence.UNLICENSED))


class AgreementKind(_Labelled):
    """DUY 25."""

    MARKET = "market"
    DAY_AHEAD = "day_ahead"


_LABELS: dict[str, Message] = {
    ApplicationState.IN_REVIEW: msg("In review"),
    ApplicationState.INCOMPLETE: msg("Incomplete"),
    ApplicationState.ACCEPTED: msg("Accepted"),
    ApplicationState.REFUSED: msg("Refused"),
    ApplicationState.LAPSED: msg("Lapsed"),
    ApplicationState.WITHDRAWN: msg("Withdrawn"),
    Paper.LICENCE: msg("Signed copy of the licence"),
    Paper.SIGNATURES: msg("Authorisations and specimen signatures"),
    Paper.GAZETTE: msg("Commercial Register Gazette"),
    Paper.OTHER: msg("Other document"),
    AgreementKind.MARKET: msg("Market participation agreement"),
    AgreementKind.DAY_AHEAD: msg("Day-ahead market participation agreement"),
}
