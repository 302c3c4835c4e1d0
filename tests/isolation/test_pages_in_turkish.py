"""Opens every page in Turkish, as each who may. `mms translations` sees marked texts; this finds the unmarked."""

import ast
import html
import re
from pathlib import Path

import polib
from django.core.cache import cache
from django.test import Client
from django.urls import resolve

from mms.core import catalogues, clock
from mms.core.models import Mail
from mms.core.web import access
from tests import world
from tests.isolation.expecting import VISITOR
from tests.isolation.scene import ORDERING, Scene, declared

_NOT_PROSE = re.compile(r"<(script|code|pre|textarea)\b.*?</\1>|<[^>]*\blang=\"en\"[^>]*>[^<]*", re.DOTALL)
_LABELS = re.compile(r'\b(?:aria-label|placeholder|title|alt|data-confirm)="([^"]*)"')
_WORD = re.compile(r"(?<![\w./@{`-])[A-Za-z][a-z]+(?![\w/@}`(-]|\.\w)")
_ALSO_TURKISH = {"english", "may"}  # The language's own name, and Mayıs cut short.


def english_words():
    """Those of the English texts that no Turkish text has."""
    files = [*catalogues.ROOT.glob("*/locale/tr.po"), *catalogues.ROOT.glob("*/*/locale/tr.po")]
    entries = [entry for file in files for entry in polib.pofile(str(file))]
    english, turkish = (
        {word.lower() for entry in entries for word in _WORD.findall(getattr(entry, side))}
        for side in ("msgid", "msgstr")
    )
    return english - turkish - _ALSO_TURKISH


def typed_by_users():
    """The scene's people write their names and reasons in English, and those stay as they were typed."""
    files = [*Path(__file__).with_name("expectations").glob("*.py"), Path(world.__file__)]
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
    texts = {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}
    return sorted((text for text in texts if re.match(r"[A-ZÖ].*[a-z]", text)), key=len, reverse=True)


def prose(page, typed):
    page = _NOT_PROSE.sub(" ", page)
    text = html.unescape(" ".join([re.sub(r"<[^>]*>", " ", page), *_LABELS.findall(page)]))
    for phrase in typed:
        text = text.replace(phrase, " ")
    return text


def closed_links(page, role):
    for address in set(re.findall(r'<a [^>]*?href="(/[^"?#]*)', page)):
        view = getattr(resolve(html.unescape(address)).func, "view_class", None)
        if view and view.roles is not access.PUBLIC and role not in view.roles:
            yield address


def test_no_page_has_english_left_or_a_link_that_its_reader_may_not_follow(db):
    english, typed, faults, opened = english_words(), typed_by_users(), {}, 0
    assert {"hour", "the", "price"} <= english
    cache.clear()
    with clock.frozen(ORDERING):
        scene = Scene()
        users = scene.users()
        typed += Mail.objects.values_list("subject", flat=True)  # Each is in its recipient's language.
        english -= {user.username for user in users.values()}
        clients = {who: Client(headers={"Accept-Language": "tr"}) for who in [*users, VISITOR]}
        for who, user in users.items():
            clients[who].force_login(user)
        for expected in declared("EXPECTED"):
            address = expected.address.format_map(scene)
            if expected.method != "GET" or address.startswith("/api/"):
                continue
            for who in [VISITOR] if VISITOR in expected.who else expected.who:
                response = clients[who].get(address)
                if response.status_code != 200 or "html" not in response["Content-Type"]:
                    continue
                opened += 1
                for word in _WORD.findall(prose(response.text, typed)):
                    if word.lower() in english:
                        faults.setdefault(f"“{word}” is English", address)
                if who is not VISITOR:
                    for link in closed_links(response.text, users[who].role):
                        faults.setdefault(f"{who.name} may not open {link}", address)
    assert not faults, "\n".join(f"{address}: {fault}" for fault, address in faults.items())
    assert opened > 400
