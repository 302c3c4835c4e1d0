from rest_framework.test import APIClient


def signed_in(user):
    """A client for both pages and the API."""
    client = APIClient()
    client.force_login(user)
    return client
