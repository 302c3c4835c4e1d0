from mms.core.errors import Problem
from mms.core.quantities import lira
from mms.core.text import in_all_languages, in_my_language, msg
from tests import world


def test_a_message_is_worded_with_each_languages_numbers_and_dates():
    assert in_all_languages(msg("{amount}, {at}", amount=lira(123_456_789), at=world.MORNING)) == {
        "en": "1,234,567.89 TL, 2024-01-31 09:00",
        "tr": "1.234.567,89 TL, 31.01.2024 09:00",
    }


def test_braces_in_a_value_stay_text():
    assert str(msg("Unit {code}", code="{code}{0}")) == "Unit {code}{0}"


def test_a_missing_wording_is_empty():
    assert (in_my_language({"en": "Hello"}), in_my_language({})) == ("Hello", "")


def test_a_problem_reads_as_place_cause_and_rule():
    problem = Problem(msg("Too high."), "DUY 70", {"row": 3}).at(file="a.csv", row=9, column="price")
    assert str(problem) == "a.csv, row 3, column price: Too high (DUY 70)."
