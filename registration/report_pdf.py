"""A report to the Authority as a PDF, in the reader's language, from its stored text alone."""

from importlib.resources import files

from mms.core.text import in_my_language, language, msg
from registration.models import AuthorityReport


def file_name(report: AuthorityReport) -> str:
    return f"authority-report-{report.pk}.pdf"


def render(report: AuthorityReport) -> bytes:
    from fpdf import FPDF  # Slow to import, and most processes draw nothing.

    title = str(msg("Report {number} to the Energy Market Regulatory Authority", number=report.pk))
    page, fonts = FPDF(format="A4"), files("font_source_sans_pro") / "files"
    page.add_font("sans", "", str(fonts / "SourceSansPro-Regular.ttf"))
    page.add_font("sans", "B", str(fonts / "SourceSansPro-Semibold.ttf"))
    page.alias_nb_pages("")  # Otherwise "{nb}" in a text would become the page count.
    page.set_title(title)
    page.set_lang(language())
    page.set_creation_date(report.made_at)
    page.set_margins(20, 20)
    page.add_page()

    def write(text: str, style: str, size: int) -> None:
        page.set_font("sans", style, size)
        page.multi_cell(0, size / 2, text, align="L", new_x="LMARGIN", new_y="NEXT")

    write(title, "B", 16)
    for heading, text in report.sections:
        page.ln(5)
        write(in_my_language(heading), "B", 11)
        write(in_my_language(text), "", 10)
    return bytes(page.output())
