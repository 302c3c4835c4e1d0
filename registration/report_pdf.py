"""A report to the Authority as a PDF, in the reader's language, from its stored text alone."""

from mms.core.text import in_my_language, language, msg
from registration.models import AuthorityReport


def file_name(report: AuthorityReport) -> str:
    return f"authority-report-{report.pk}.pdf"


def render(report: AuthorityReport) -> bytes:
    from mms.core.pdf import Paper  # Slow to import, and most processes draw nothing.

    title = str(msg("Report {number} to the Energy Market Regulatory Authority", number=report.pk))
    page = Paper(title=title, language=language(), made_at=report.made_at)
    page.headline(title)
    for heading, text in report.sections:
        page.heading(in_my_language(heading))
        page.note(in_my_language(text))
    return bytes(page.output())
