"""Texts reach the reader in their language, and the check finds what is missing."""

import re
from decimal import Decimal

import pytest
from django.template import Context, Engine, Origin, Template, TemplateSyntaxError
from django.utils import translation

from mms.core import _marked, catalogues, citations, rulebook, timetable
from mms.core.errors import Problem
from mms.core.text import Message, msg


def catalogue(tmp_path, entries, templates):
    file = tmp_path / "tr.po"
    file.write_text("".join(f'msgid "{ours}"\nmsgstr "{theirs}"\n\n' for ours, theirs in entries), encoding="utf-8")
    return _marked.Catalogue(file, templates)


@pytest.mark.parametrize(
    ("entries", "fault"),
    [
        ([], "no translation of “Hour {hour}”"),
        ([("Hour {hour}", "")], "no translation of “Hour {hour}”"),
        ([("Hour {hour}", "Saat {saat}")], "the gaps of “Saat {saat}” are not those of “Hour {hour}”"),
        ([("Hour {hour}", "Saat {hour")], "the gaps of “Saat {hour” are not those of “Hour {hour}”"),
        ([("Hour {hour}", "Saat {hour}"), ("Day", "Gün")], "nothing says “Day” any more"),
    ],
)
def test_the_check_names_each_kind_of_fault(tmp_path, entries, fault):
    assert list(catalogue(tmp_path, entries, ["Hour {hour}"]).faults()) == [fault]


def test_an_update_keeps_translations_adds_new_texts_and_drops_old_ones(tmp_path):
    updated = catalogue(tmp_path, [("Day", "Gün"), ("Price", "Fiyat")], ["Day", "Hour"])
    updated.update()
    assert list(updated.faults()) == ["no translation of “Hour”"]
    assert 'msgid "Hour"' in updated.file.read_text(encoding="utf-8")


def test_a_text_that_is_put_together_cannot_be_marked():
    with pytest.raises(_marked.NotLiteral, match=r"markets\.x, line 2"):
        _marked.in_module('msg("Day")\nmsg(f"Hour {hour}")', "markets.x")


def test_a_text_belongs_to_the_catalogue_of_the_app_that_says_it():
    assert msg("Day").module == __name__
    assert catalogues.folder_of("markets.dayahead.views.orders") == catalogues.ROOT / "markets/dayahead/locale"
    assert catalogues.folder_of("registration") == catalogues.ROOT / "registration/locale"
    assert catalogues.folder_of("mms.commands.init") == catalogues.ROOT / "mms/core/locale"


def test_a_text_is_worded_when_it_is_shown():
    role = Message("Market operator", module="mms.core.actors")
    with translation.override("tr"):
        assert str(role) == "Piyasa işletmecisi"
    with translation.override("en"):
        assert str(role) == "Market operator"


def template(source):
    return Template("{% load mms %}" + source, Origin("x", "core/x.html"), engine=Engine.get_default())


def test_a_template_keeps_the_values_in_its_texts_as_text():
    shown = template('{% msg "1 < 2, said {who}" who=name %}').render(Context({"name": "<b>{x}"}))
    assert shown == "1 &lt; 2, said &lt;b&gt;{x}"


def test_a_template_cannot_mark_a_variable():
    with pytest.raises(TemplateSyntaxError, match="Not a literal text"):
        template("{% msg title %}")


def test_a_turkish_reader_gets_turkish_citations_and_decimals():
    problem = Problem(Message("{rate}", {"rate": Decimal("0.03")}), "DUY provisional 15")
    with translation.override("tr"):
        assert str(problem) == "0,03 (DUY geçici madde 15)."
    assert problem.rule == "DUY provisional 15"


def test_no_unit_or_source_of_the_rulebook_stays_english():
    def words(language):
        with translation.override(language):
            texts = [citations.worded(event.article) for event in timetable.all_events().values()]
            for parameter in rulebook.all_parameters().values():
                texts += [rulebook.unit_of(parameter), *map(parameter.cite, parameter.history)]
        return set(re.findall(r"\b[A-Z]?[a-z]{2,}\b", " ".join(texts)))

    assert {"minutes", "provisional"} <= words("en")
    assert words("en") & words("tr") == set()
