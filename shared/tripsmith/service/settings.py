"""The service's settings. Each field is read from the variable `TRIPSMITH_<FIELD>`."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from tripsmith import environment
from tripsmith.exports.tiles import Tiles
from tripsmith.service.addresses import check_allowed_host
from tripsmith.service.clients import ANONYMOUS, NAME_FORM, is_client_name, key_digest
from tripsmith.service.jobs.quotas import DEFAULT_QUOTA_MEGABYTES
from tripsmith.service.jobs.refusals import MEGABYTE
from tripsmith.service.redis_url import RedisUrl


class SettingsError(ValueError):
    """A variable's value cannot be used. The message names the variable and never its value."""


def _seconds(text: str) -> float:
    if not re.fullmatch(r"\d{1,10}(\.\d+)?", text) or float(text) == 0:
        raise ValueError("must be a number of seconds above 0")
    return float(text)


def _lease_seconds(text: str) -> float:
    if _seconds(text) < 1:
        raise ValueError("must be at least 1, or healthy workers would lose their jobs")
    return float(text)


def _count(text: str) -> int:
    if not re.fullmatch(r"\d{1,12}", text) or int(text) < 1:
        raise ValueError("must be a whole number above 0")
    return int(text)


def _flag(text: str) -> bool:
    if text.lower() not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
        raise ValueError("must be true or false")
    return text.lower() in ("true", "yes", "on", "1")


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.replace(",", " ").split())


def _keys(text: str) -> tuple[str, ...]:
    keys = _words(text)
    if not keys or not all(key.isascii() and key.isprintable() for key in keys):
        raise ValueError("must be keys of printable ASCII, separated by commas")
    return keys


def _clients(text: str) -> tuple[tuple[str, str], ...]:
    entries = [entry.partition("=") for entry in _keys(text)]
    if not all(key and is_client_name(name) for name, _, key in entries):
        raise ValueError(
            f"must be entries like name=key. A name has {NAME_FORM}, and is not `{ANONYMOUS}`"
        )
    pairs = tuple(dict.fromkeys((name, key) for name, _, key in entries))
    if len({key for _, key in pairs}) < len(pairs):
        raise ValueError("must not give one key to two names")
    return pairs


def _origins(text: str) -> tuple[str, ...]:
    origins = tuple(origin.rstrip("/").lower() for origin in _words(text))
    if not all(re.fullmatch(r"\*|[a-z][\w+.-]*://[\w.:\[\]-]+", origin) for origin in origins):
        raise ValueError("must be * or origins like https://app.example.com, with no path")
    return origins


def _public_url(text: str) -> str:
    if not re.fullmatch(r"https?://[\w.:\[\]-]+(/[\w./~-]*)?", text):
        raise ValueError("must be a URL like https://trips.example.com")
    return text.rstrip("/")


def _hosts(text: str) -> tuple[str, ...]:
    return tuple(check_allowed_host(host) for host in _words(text))


def _folder(text: str) -> Path:
    if not Path(text).is_dir():
        raise ValueError("must be a folder that exists")
    return Path(text).resolve()


def _redis_url(text: str) -> str:
    RedisUrl.parse(text)
    return text


def _level(text: str) -> str:
    if text.upper() not in ("DEBUG", "INFO", "WARNING", "ERROR"):
        raise ValueError("must be debug, info, warning or error")
    return text.upper()


def _setting(default: Any, parse: Callable[[str], Any], *, secret: bool = False) -> Any:
    return field(default=default, repr=not secret, metadata={"parse": parse})


@dataclass(frozen=True)
class Settings:
    redis_url: str = _setting("redis://127.0.0.1:6379/0", _redis_url, secret=True)
    catalogs: Path | None = field(default=None, metadata={"parse": _folder})
    tiles: Tiles = field(default_factory=Tiles)
    log_level: str = _setting("INFO", _level)

    clients: tuple[tuple[str, str], ...] = _setting((), _clients, secret=True)
    api_keys: tuple[str, ...] = _setting((), _keys, secret=True)
    allow_anonymous: bool = _setting(False, _flag)
    cors_origins: tuple[str, ...] = _setting((), _origins)
    rate_limit_per_minute: int = _setting(60_000, _count)
    max_unfinished_jobs: int = _setting(2_000, _count)
    quota_megabytes: int = _setting(DEFAULT_QUOTA_MEGABYTES, _count)
    max_wait_seconds: int = _setting(60, _count)
    max_streams: int = _setting(1_024, _count)
    public_url: str = _setting("", _public_url)
    api_processes: int = _setting(2, _count)
    flower_password: str = _setting("", str, secret=True)

    lease_seconds: float = _setting(15.0, _lease_seconds)
    job_ttl_seconds: float = _setting(7 * 86_400.0, _seconds)

    webhook_allow_hosts: tuple[str, ...] = _setting((), _hosts)
    webhook_timeout_seconds: float = _setting(15.0, _seconds)
    webhook_retry_seconds: float = _setting(5.0, _seconds)
    webhook_give_up_seconds: float = _setting(86_400.0, _seconds)

    @cached_property
    def client_of_key(self) -> dict[str, str]:
        """Empty for a service without keys."""
        unnamed = {key: key_digest(key) for key in self.api_keys}
        return unnamed | {key: name for name, key in self.clients}

    @property
    def quota_bytes(self) -> int:
        return self.quota_megabytes * MEGABYTE

    @classmethod
    def from_environment(cls) -> Self:
        try:
            values: dict[str, Any] = {"tiles": Tiles.from_environment()}
        except ValueError as error:
            raise SettingsError(f"{error}.") from None
        for setting in fields(cls):
            variable = environment.variable_name(setting.name)
            if setting.metadata and (text := environment.setting(setting.name)):
                try:
                    values[setting.name] = setting.metadata["parse"](text)
                except ValueError as error:
                    raise SettingsError(f"{variable} {error}.") from None
        return cls(**values)
