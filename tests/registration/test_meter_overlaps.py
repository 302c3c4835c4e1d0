from concurrent.futures import ThreadPoolExecutor, wait
from datetime import date

import pytest
from django.db import IntegrityError, connection, transaction

from registration.models import Meter, UnitMeter
from tests import world

MARCH, APRIL, MAY = date(2024, 3, 1), date(2024, 4, 1), date(2024, 5, 1)


def a_place():
    plant = world.unit("U", world.participant("A"))
    return {"meter": Meter.objects.create(code="M", valid_from=MARCH), "unit": plant, "sign": 1}


def test_periods_of_a_meter_in_a_unit_may_touch_but_not_overlap(market):
    place = a_place()
    first = UnitMeter.objects.create(**place, valid_from=MARCH, valid_to=APRIL)
    UnitMeter.objects.create(**place, valid_from=APRIL)
    with pytest.raises(IntegrityError, match="no_overlap"), transaction.atomic():
        UnitMeter.objects.create(**place, valid_from=MAY)
    with pytest.raises(IntegrityError, match="no_overlap"), transaction.atomic():
        UnitMeter.objects.filter(pk=first.pk).update(valid_to=MAY)


def test_two_rows_of_one_statement_may_not_overlap(market):
    place = a_place()
    with pytest.raises(IntegrityError, match="no_overlap"), transaction.atomic():
        UnitMeter.objects.bulk_create(UnitMeter(**place, valid_from=day) for day in (MARCH, APRIL))


@pytest.mark.django_db(transaction=True)
def test_of_two_writers_at_once_the_second_is_refused():
    place = a_place()

    def second():
        try:
            UnitMeter.objects.create(**place, valid_from=APRIL)
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool:
        with transaction.atomic():
            UnitMeter.objects.create(**place, valid_from=MARCH)
            attempt = pool.submit(second)
            assert not wait([attempt], timeout=0.3).done
        with pytest.raises(IntegrityError, match="no_overlap"):
            attempt.result()
