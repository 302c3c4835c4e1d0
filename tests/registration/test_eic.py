from string import ascii_uppercase, digits

from registration.rules import eic


def test_published_codes_are_accepted_and_refused_with_any_other_check_character(shared):
    codes = (shared / "data" / "eic-codes.txt").read_text().split()
    assert len(codes) == 1739
    for code in codes:
        assert [last for last in digits + ascii_uppercase + "-" if eic.is_valid(code[:15] + last)] == [code[15]]


def test_assigned_codes_are_valid_and_distinct():
    assert eic.assign(eic.Kind.RESOURCE, 24) == "40W000000000024T"
    codes = {eic.assign(kind, serial) for kind in eic.Kind for serial in range(750)}
    assert len(codes) == 1500
    assert all(eic.is_valid(code) for code in codes)


def test_a_code_of_another_shape_is_refused():
    assert not any(map(eic.is_valid, ("", "40w000000000024t", " 40W000000000024T", "40W00000000002\0T")))
