"""Which addresses are this machine's own, and to which a webhook may be sent."""

import re
import socket
from collections.abc import Callable, Sequence
from functools import lru_cache
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import urlsplit

from requests_hardened.ip_filter import EXTRA_BLOCKED_NET_RANGES
from urllib3.exceptions import LocationParseError
from urllib3.util import Url, parse_url

LOOPBACK_NETWORKS = ("127.0.0.0/8", "::1")
_CLIENT_HEADERS = ("X-Forwarded-For", "X-Real-IP", "CF-Connecting-IP", "True-Client-IP")

Address = IPv4Address | IPv6Address
Resolver = Callable[[str], list[str]]


class ForbiddenTargetError(ValueError):
    """The message can be shown and logged: it quotes no more of the URL than the host."""


def resolve_host(host: str) -> list[str]:
    return [str(entry[4][0]) for entry in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]


def parse_target(url: str) -> Url:
    """Checking and sending share this one reading of a URL, so they cannot mean different hosts."""
    try:
        target = parse_url(url)
        bare_host(target).encode("idna")
    except (LocationParseError, UnicodeError):
        raise ForbiddenTargetError("The URL's host or port is not valid.") from None
    if target.scheme not in ("http", "https") or not target.host or target.port == 0:
        raise ForbiddenTargetError("The URL needs http:// or https://, a host and a usable port.")
    return target


def bare_host(target: Url) -> str:
    return (target.host or "").strip("[]").removesuffix(".")


def port_of(target: Url) -> int:
    return target.port or (443 if target.scheme == "https" else 80)


def permitted_addresses(
    target: Url, allow_hosts: Sequence[str], resolve: Resolver = resolve_host
) -> list[str]:
    """The addresses to connect to. Raises OSError if the host does not resolve.

    Connect to these and not to the name, which could resolve differently a moment later.
    """
    host = bare_host(target)
    addresses = ["127.0.0.1", "::1"] if _is_localhost(host) else resolve(host)
    is_listed = host in allow_hosts or f"{host}:{port_of(target)}" in allow_hosts
    if not is_listed and not all(_is_permitted(address, allow_hosts) for address in addresses):
        raise ForbiddenTargetError(
            f"{host} is a private, loopback or link-local address, or resolves to one. "
            "The operator can allow it in TRIPSMITH_WEBHOOK_ALLOW_HOSTS."
        )
    return addresses


def check_allowed_host(entry: str) -> str:
    """Normalise one entry of the allow list."""
    entry = entry.lower().strip("[]").removesuffix(".")
    if not _is_network(entry) and not re.fullmatch(r"[\w.-]+(:\d+)?", entry):
        raise ValueError("must be host names, host:port pairs, addresses or networks (10.0.0.0/8)")
    return entry


def is_loopback(host: str) -> bool:
    try:
        return _address(host).is_loopback
    except ValueError:
        return _is_localhost(host)


@lru_cache(maxsize=64)
def is_local(authority: str) -> bool:
    """For a host or an address as headers give it, with or without a port."""
    try:
        return is_loopback(authority) or is_loopback(urlsplit(f"//{authority}").hostname or "")
    except ValueError:
        return False


def is_forwarded_from_outside(protocol: str, header: Callable[[str], str | None]) -> bool:
    """Whether a proxy passed a request on, for a client that it does not name as this machine."""
    is_bare = not header("X-Forwarded-For")
    if is_bare and (protocol, header("Connection")) == ("HTTP/1.0", "close"):
        return True  # Left to its defaults, nginx adds no header. This is all that tells of it.
    standard = header("Forwarded") or ""
    clients, hosts = (re.findall(rf'(?i)\b{key}="?([^";,]*)', standard) for key in ("for", "host"))
    for names, found in ((_CLIENT_HEADERS, clients), (["X-Forwarded-Host"], hosts)):
        found += [each for name in names for each in (header(name) or "").split(",") if each]
    if not clients:
        return bool(standard or hosts or header("Via") or header("X-Forwarded-Proto"))
    return not all(is_local(each.strip()) for each in clients + hosts)


def _is_localhost(name: str) -> bool:
    return name == "localhost" or name.endswith(".localhost")


def _address(text: str) -> Address:
    address = ip_address(text)
    return address.ipv4_mapped or address if isinstance(address, IPv6Address) else address


def _is_permitted(text: str, allow_hosts: Sequence[str]) -> bool:
    address = _address(text)
    networks = [ip_network(entry, strict=False) for entry in allow_hosts if _is_network(entry)]
    return _is_public(address) or any(address in network for network in networks)


def _is_public(address: Address) -> bool:
    is_site_local = isinstance(address, IPv6Address) and address.is_site_local
    is_special = address.is_multicast or address.is_reserved or is_site_local
    is_tunnel = any(address in network for network in EXTRA_BLOCKED_NET_RANGES)
    return address.is_global and not is_special and not is_tunnel


def _is_network(entry: str) -> bool:
    try:
        ip_network(entry, strict=False)
    except ValueError:
        return False
    return True
