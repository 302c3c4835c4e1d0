"""A deviation, its warning and the owner's position in Chromium."""

from django.core.cache import cache
from playwright.sync_api import expect

from mms.core import clock
from registration.models import User
from settlement.metering.deviations.operations import warn_of_deviation
from tests import world
from tests.settlement.metering.test_deviations import deviate
from tests.world import DAY


def test_the_owner_sees_its_position_its_deviation_and_the_warning(transactional_db, visit):
    cache.clear()
    with clock.frozen(world.MORNING):
        world.open_market()
        cast = deviate()
        warning = warn_of_deviation(actor=cast.dispatcher, unit="GAS1", day=DAY)
        owner = User.objects.get(pk=cast.gas.user_id)
        for address, text in (
            (f"/position/?day={DAY}", "430.0"),
            (f"/metering/deviations/GAS1/?day={DAY}", "Beyond"),
            (f"/register/warnings/{warning.pk}/", "To be remedied"),
        ):
            expect(visit(owner, address).locator("main")).to_contain_text(text)
