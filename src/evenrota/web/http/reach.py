"""Who can open a link."""

import ipaddress
from typing import Literal
from urllib.parse import urlsplit


def reach_of(url: str) -> Literal["computer", "network", "internet"]:
    """Return how far an address reaches, as far as can be told from it."""
    host = urlsplit(url).hostname or ""
    try:
        ip = ipaddress.ip_address(host)
    except ValueError:
        if host.rpartition(".")[2] == "localhost":
            return "computer"
        return "network" if "." not in host or host.endswith((".local", ".lan", ".home.arpa")) else "internet"
    return "computer" if ip.is_loopback or ip.is_unspecified else "internet" if ip.is_global else "network"
