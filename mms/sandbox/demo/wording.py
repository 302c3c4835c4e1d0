"""What the invented people type."""

from mms.core.text import Message, in_all_languages, msg


def typed(message: Message) -> str:
    """A person's text is stored as it was typed, and shown so to every reader. So they type in both languages."""
    wordings = in_all_languages(message)
    return f"{wordings['tr']} / {wordings['en']}"


def example_source() -> str:
    return typed(msg("An example, not a published figure"))
