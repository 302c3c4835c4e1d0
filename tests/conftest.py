"""Real PostgreSQL and Redis for every test that asks for a database, and a market clock that stands still."""

import os
from uuid import uuid4

import pytest
from django.core.cache import cache
from django.core.cache.backends.redis import RedisCache
from django.db import connections
from django.test import override_settings
from django.utils import translation
from hypothesis import settings as hypothesis_settings

from mms import processes
from mms.core import clock
from mms.sandbox import servers
from mms.settings import connections as addresses
from tests import world

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")
processes.collect_garbage_rarely()  # As every `mms` process does.


class OwnKeysCache(RedisCache):
    """Django's `clear` would empty the whole of an external Redis, which others may be using."""

    def clear(self):
        redis = self._cache.get_client(write=True)
        for key in redis.scan_iter(self.make_key("*")):
            redis.delete(key)


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix):
    """Embedded servers, unless `DATABASE_URL` or `REDIS_URL` names an external one."""
    with servers.embedded() as embedded:
        if not os.environ.get("DATABASE_URL"):
            embedded.postgres.start(embedded.runtime / "data", durable=False)
            connections.settings["default"].update(addresses.database(embedded.postgres.url))
        if not (url := os.environ.get("REDIS_URL")):
            embedded.redis.start()
            url = embedded.redis.url
        own_keys = {"BACKEND": f"{__name__}.OwnKeysCache", "KEY_PREFIX": f"test-{uuid4().hex}"}
        caches = {"default": addresses.cache(url) | own_keys}
        with override_settings(CACHES=caches, REDIS_URL=url, CELERY_BROKER_URL=addresses.broker(url)):
            yield


@pytest.fixture(autouse=True)
def nothing_left_behind():
    """A request in Turkish leaves that language active in this thread. A clock left frozen would fail other tests."""
    yield
    translation.deactivate()
    left, clock._frozen_at = clock._frozen_at, None
    assert left is None, "This test left the clock frozen."


@pytest.fixture
def market(db):
    """An open market with the zone TR1, its clock frozen at `world.MORNING`."""
    cache.clear()
    with clock.frozen(world.MORNING):
        yield world.open_market()


@pytest.fixture
def shared():
    """The folder of outside data beside the checkout."""
    return world.shared_folder()
