"""Tells visitors apart who have no account."""

from ipaddress import IPv4Address, IPv6Network, ip_address

from django.conf import settings
from django.http import HttpRequest

_SUBSCRIBER_PREFIX = 64  # One IPv6 subscriber has all the addresses under such a prefix.


def network_of(request: HttpRequest) -> str:
    """Behind the proxy, only the last forwarded address is believed: the visitor could have written the others."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.SECURE_PROXY_SSL_HEADER else ""
    try:
        address = ip_address(forwarded.rpartition(",")[2].strip() or request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "unknown"
    if isinstance(address, IPv4Address):
        return str(address)
    return str(address.ipv4_mapped or IPv6Network((int(address), _SUBSCRIBER_PREFIX), strict=False))
