"""A citation, such as "DUY provisional 15" or "ASR 60; the hour is ours", in the reader's language.

Citations stay plain English strings in the rules and in the API's `rule` field, where programs compare them.
"""

import re

from mms.core.text import msg

_PHRASES = {
    phrase.template: phrase
    for phrase in (
        msg("Market overview"),
        msg("provisional article"),
        msg("provisional"),
        msg("article"),
        msg("Annex"),
        msg("VAT Law"),
        msg("Law"),
        msg("Market operator"),
        msg("The system operator's schedule"),
        msg("the market operator enters it"),
        msg("none until the yearly value is entered"),
        msg("Our ruling, for"),
        msg("Our ruling, after"),
        msg("the hour is ours"),
        msg("the minute is ours"),
        msg("the limit is ours"),
        msg("the tolerance is ours"),
        msg("as amended in"),
    )
}
_PHRASE = re.compile(rf"\b({'|'.join(map(re.escape, sorted(_PHRASES, key=len, reverse=True)))})\b")


def worded(citation: str) -> str:
    return _PHRASE.sub(lambda found: str(_PHRASES[found[1]]), citation)
