"""One scene for all these tests. It is committed, in a database of its own, since an audit has its own connection."""

import pytest
from django.core.management import call_command
from django.db import transaction

from mms.core import clock
from tests import world
from tests.auditing import scene
from tests.auditing.databases import connected_to, database


@pytest.fixture(scope="session")
def scene_database(django_db_setup, django_db_blocker):
    with database() as name:
        with django_db_blocker.unblock(), connected_to(name), clock.frozen(world.MORNING):
            call_command("migrate", verbosity=0)
            scene.play()
        yield name


@pytest.fixture
def played(scene_database, django_db_blocker):
    """The scene, in a transaction that is rolled back."""
    with django_db_blocker.unblock(), connected_to(scene_database), clock.frozen(scene.END), transaction.atomic():
        yield
        transaction.set_rollback(True)
