"""The A4 document that every PDF starts from. fpdf2 is slow to import, so import this only when drawing."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache
from importlib.resources import files
from io import BytesIO
from pathlib import Path
from typing import cast

from fontTools import subset, ttLib
from fpdf import FPDF, FontFace
from fpdf.fonts import TTFFont

MARGIN, WIDTH = 16, 178
INK, GREY = (23, 43, 77), (95, 105, 120)
BAND_COLOUR = (238, 242, 247)
BAND = FontFace(emphasis="BOLD", fill_color=BAND_COLOUR)
LATIN = frozenset(map(chr, range(32, 127))) | frozenset("ÂÇĞİÎÖŞÛÜâçğıîöşûü₺·–’")
_RULE = (205, 211, 220)


def _font_file(weight: str) -> str:
    return str(files("font_source_sans_pro") / "files" / f"SourceSansPro-{weight}.ttf")


@cache
def _latin_font(weight: str) -> bytes:
    """Reading and cutting down the whole font takes longer than drawing a page, so it is done once."""
    font, cut = ttLib.TTFont(_font_file(weight), recalcTimestamp=False), BytesIO()
    options = subset.Options(notdef_outline=True, hinting=False, glyph_names=True)
    options.drop_tables += ["BASE", "GDEF", "GPOS", "GSUB", "SVG "]
    cutter = subset.Subsetter(options)
    cutter.populate(text="".join(LATIN))
    cutter.subset(font)
    font.save(cut)
    return cut.getvalue()


class Paper(FPDF):
    """The same content gives the same bytes. Each page's foot has the `small_print`, the title and its number.

    `latin_only` promises that all text is within `LATIN`, which makes drawing much quicker.
    """

    def __init__(
        self, *, title: str, language: str, made_at: datetime, small_print: str = "", latin_only: bool = False
    ) -> None:
        super().__init__(format="A4")
        self._name, self._small_print = title, small_print
        for style, weight in (("", "Regular"), ("B", "Semibold")):
            if latin_only:  # `add_font` takes only a path, but the font's reader takes a stream too.
                stream = cast(Path, BytesIO(_latin_font(weight)))
                self.fonts[f"sans{style}"] = TTFFont(self, stream, f"sans{style}", style)
            else:
                self.add_font("sans", style, _font_file(weight))
        for font in self.fonts.values():
            if isinstance(font, TTFFont):  # Its outlines stay as they are, so they need not be measured again.
                font.ttfont.recalcBBoxes = False
        self.alias_nb_pages("")  # Otherwise "{nb}" in a text would become the page count.
        self.set_title(title)
        self.set_lang(language)
        self.set_creation_date(made_at)
        self.set_margins(MARGIN, MARGIN)
        self.set_auto_page_break(True, 22)
        self.set_draw_color(_RULE)
        self.add_page()

    def footer(self) -> None:
        self.set_y(-18)
        self.write_in(7.5, colour=GREY)
        self.write_lines(110, 3.6, self._small_print)
        self.set_xy(MARGIN, -18)
        self.cell(0, 3.6, f"{self._name}  ·  {self.page_no()}", align="R")

    def write_in(self, size: float, *, bold: bool = False, colour: tuple[int, int, int] = INK) -> None:
        self.set_font("sans", "B" if bold else "", size)
        self.set_text_color(colour)

    def write_lines(self, width: float, height: float, text: str) -> None:
        """Wraps only what does not fit, since fpdf2's wrapping measures the line anew for each letter."""
        for line in text.splitlines():
            fits = self.get_string_width(line) <= width - 2 * self.c_margin
            (self.cell if fits else self.multi_cell)(width, height, line, align="L", new_x="LEFT", new_y="NEXT")

    def headline(self, text: str) -> None:
        self.write_in(16, bold=True)
        self.multi_cell(0, 8, text, align="L", new_x="LMARGIN", new_y="NEXT")

    def heading(self, text: str) -> None:
        self.ln(5)
        self.write_in(11.5, bold=True)
        self.write_lines(WIDTH, 7, text)

    def note(self, text: str, *, bold: bool = False) -> None:
        self.ln(1.2)
        self.write_in(9, bold=bold)
        self.write_lines(WIDTH, 4.4, text)

    def figures(
        self, rows: Iterable[Sequence[object]], *, total: Sequence[object], widths: Sequence[int], words: int
    ) -> None:
        """A table whose first row has the headings. The first `words` columns are text, and the rest figures."""
        self.write_in(9)
        with self.table(
            col_widths=tuple(widths),
            text_align=tuple("LEFT" if column < words else "RIGHT" for column in range(len(widths))),
            borders_layout="HORIZONTAL_LINES",
            headings_style=BAND,
            line_height=5.8,
        ) as table:
            for row in rows:
                table.row([str(cell) for cell in row])
            table.row([str(cell) for cell in total], style=BAND)
