"""The manual points only at what exists: pages, headings, files and menu entries."""

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import pytest

from mms.core import discovery, text

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SOURCE_FOLDERS = "benchmarks|docs|markets|mms|registration|settlement|static|templates|tests"
EXCHANGE_ADDRESSES = r"markets/[\w-]+/data/"

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


@cache
def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Each relative link, as its file and its anchor."""
    for link in re.findall(r"\]\((?![a-z]+:)([^)\s]+)\)", prose(page)):
        name, _, anchor = link.partition("#")
        yield ((page.parent / name).resolve() if name else page), anchor


@cache
def menu_paths():
    """Each entry's "Section → Entry" in English, with its wordings in Turkish."""
    paths = {}
    for entry in discovery.declared("menu", "MENU"):
        section, label = text.in_all_languages(entry.section.value), text.in_all_languages(entry.label)
        paths.setdefault(f"{section['en']} → {label['en']}", set()).add(f"{section['tr']} → {label['tr']}")
    return paths


@every_page
def test_links_lead_to_a_file_and_a_heading(page):
    broken = [
        f"{file.name}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


@every_page
def test_named_source_and_test_files_exist(page):
    paths = re.findall(rf"`(?!{EXCHANGE_ADDRESSES})((?:{SOURCE_FOLDERS})/[\w/.-]*)`", prose(page))
    modules = re.findall(r"python -m (benchmarks\.\w+)", page.read_text(encoding="utf-8"))
    missing = [path for path in paths if not (ROOT / path).exists()]
    missing += [name for name in modules if find_spec(name) is None]
    assert missing == []


@every_page
def test_menu_paths_are_the_menus_in_both_languages(page):
    sections = {path.split(" → ")[0] for path in menu_paths()}
    named = re.findall(r"\*\*([^*→]+) → ([^*→]+)\*\*(?: \(\*([^*]+)\*\))?", " ".join(prose(page).split()))
    wrong = [
        (section, entry, turkish)
        for section, entry, turkish in named
        if section in sections
        and not any(turkish in ("", wording) for wording in menu_paths().get(f"{section} → {entry}", ()))
    ]
    assert wrong == []


def test_the_market_rules_link_to_every_pages_rulings():
    summary = ROOT / "docs/market-rules.md"
    linked = {file for file, anchor in links(summary) if anchor == "our-rulings"}
    assert [page.name for page in PAGES if "our-rulings" in anchors(page) and page not in {*linked, summary}] == []
