import pytest

from tests import world


@pytest.fixture
def trader(client, market):
    """A participant's user, signed in to `client`."""
    user = world.user(world.participant("GAS"))
    client.force_login(user)
    return user
