"""Keeps other sites' pages away from a server on this machine.

A browser lets any page open a websocket to any address, but names the page in `Origin`. A site can
also point its own name at 127.0.0.1. `Origin` then agrees with `Host`, which gives it away.
"""

import ipaddress
from collections.abc import Collection
from urllib.parse import urlsplit


def is_own_origin(origin: str | None, host: str) -> bool:
    """Whether a request comes from one of the server's own pages, or from no page at all."""
    return origin is None or origin.lower() in (f"http://{host.lower()}", f"https://{host.lower()}")


def is_own_host(host: str, names: Collection[str] = ()) -> bool:
    """Whether `Host` is one that no site can rebind: an address, localhost, or one of `names`."""
    name = _name_in(host)
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return bool(name) and name in {"localhost", *map(_name_in, names)}
    return True


def _name_in(host: str) -> str:
    try:
        parts = urlsplit(f"//{host}")
    except ValueError:
        return ""
    is_plain = parts.netloc == host and "@" not in host
    return (parts.hostname or "").removesuffix(".") if is_plain else ""
