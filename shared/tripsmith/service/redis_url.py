"""What TRIPSMITH_REDIS_URL says. The job store and Celery both connect by this one reading."""

import re
from dataclasses import dataclass, field
from typing import Any, Self
from urllib.parse import unquote, urlsplit

from redis import RedisError
from redis.connection import Connection, parse_url

SENTINEL_PORT = 26_379

_FORM = (
    "must look like redis://host:6379/0, rediss://..., unix:///path "
    "or redis+sentinel://host:26379,host:26379/service/0"
)
_OVERRULED_OPTIONS = (
    *("decode_responses", "protocol", "legacy_responses"),  # The code reads RESP2, as bytes.
    *("retry_on_timeout", "retry_on_error"),  # A repeated script could be applied twice.
    "timeout",  # A blocking pool's.
)


@dataclass(frozen=True)
class RedisUrl:
    connection_class: type[Any]
    options: dict[str, Any] = field(repr=False)
    """redis-py's keyword arguments for a connection."""
    max_connections: int | None
    sentinels: list[tuple[str, int]]
    service: str
    sentinel_options: dict[str, Any] = field(repr=False)

    @classmethod
    def parse(cls, url: str) -> Self:
        """Raises ValueError, with a message that quotes no value."""
        try:
            plain_url, sentinels, service = _split_sentinels(url)
            if urlsplit(plain_url).port == 0:
                raise ValueError
            options: dict[str, Any] = parse_url(plain_url)
        except ValueError as error:
            option = re.match(r"Invalid value for '(\w+)'", str(error))
            raise ValueError(f"must have a usable `{option[1]}`" if option else _FORM) from None
        for name in _OVERRULED_OPTIONS:
            options.pop(name, None)
        if "ssl_cert_reqs" in options:  # Celery's manual spells it CERT_REQUIRED.
            options["ssl_cert_reqs"] = options["ssl_cert_reqs"].lower().removeprefix("cert_")
        connection_class = options.pop("connection_class", Connection)
        max_connections = options.pop("max_connections", None)
        sentinel_options = {
            **{name: value for name, value in options.items() if name.startswith("ssl_")},
            "ssl": plain_url.lower().startswith("rediss:"),
            "username": options.pop("sentinel_username", None),
            "password": options.pop("sentinel_password", None),
        }
        _check_options(connection_class, options)
        return cls(connection_class, options, max_connections, sentinels, service, sentinel_options)

    @property
    def database(self) -> int:
        return int(self.options.get("db", 0))


def _split_sentinels(url: str) -> tuple[str, list[tuple[str, int]], str]:
    """A URL with the options for the primary, then the Sentinels, and their name for it."""
    match = re.fullmatch(r"(rediss?)\+sentinel://([^/?]*@)?([^/?]+)/([^/?]+)(.*)", url, re.I)
    if not match:
        return url, [], ""
    scheme, credentials, hosts, service, rest = match.groups("")
    addresses = [urlsplit(f"//{host}") for host in hosts.split(",")]
    if not all(address.hostname for address in addresses):
        raise ValueError
    sentinels = [(str(each.hostname), each.port or SENTINEL_PORT) for each in addresses]
    return f"{scheme}://{credentials}primary{rest}", sentinels, unquote(service)


def _check_options(connection_class: type[Any], options: dict[str, Any]) -> None:
    """Making a connection object opens nothing."""
    for name, value in options.items():
        try:
            connection_class(**{name: value})
        except (TypeError, ValueError, RedisError):
            raise ValueError(
                f"must not have this `{name}`: redis-py does not take it for this kind of URL"
            ) from None
