"""One signed POST, to a checked address, within a deadline for the whole exchange.

It uses a bare connection because a session's time-out is per read: a receiver that drips bytes
could hold one for ever. There are no redirects or proxies, and the reply's body is never read.
"""

import socket
import ssl
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from datetime import UTC, datetime
from functools import cache, partial
from http import HTTPStatus
from http.client import HTTPException
from urllib.parse import unquote

from requests.utils import DEFAULT_CA_BUNDLE_PATH
from standardwebhooks import Webhook
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import HTTPError, NewConnectionError
from urllib3.exceptions import TimeoutError as ConnectTimeoutError
from urllib3.util import Url, make_headers

from tripsmith.retry_after import retry_after_seconds
from tripsmith.service.addresses import (
    ForbiddenTargetError,
    Resolver,
    bare_host,
    parse_target,
    permitted_addresses,
    port_of,
    resolve_host,
)
from tripsmith.service.settings import Settings
from tripsmith.service.webhooks.outbox import Delivery
from tripsmith.service.webhooks.retries import Failure


def send(
    delivery: Delivery, settings: Settings, resolve: Resolver = resolve_host
) -> Failure | None:
    deadline = time.monotonic() + settings.webhook_timeout_seconds
    try:
        target = parse_target(delivery.url)
        addresses = permitted_addresses(target, settings.webhook_allow_hosts, resolve)
        with closing(_connect(target, addresses, deadline)) as connection:
            return _exchange(connection, target, delivery, deadline)
    except ForbiddenTargetError as error:
        return Failure(str(error))
    except socket.gaierror:
        return Failure("The host name does not resolve.")
    except NewConnectionError:
        return Failure("Could not connect.")
    except (TimeoutError, ConnectTimeoutError):
        return Failure(f"No reply within {settings.webhook_timeout_seconds:g} s.")
    except ssl.SSLError as error:
        return Failure(f"TLS failed: {error.reason}.")
    except (OSError, HTTPException, HTTPError, ValueError):
        return Failure("The connection closed without a valid HTTP reply.")


@cache
def _tls_context() -> ssl.SSLContext:
    """Trusts the system's authorities, or SSL_CERT_FILE's, and certifi's in case it has none."""
    context = ssl.create_default_context()
    context.load_verify_locations(DEFAULT_CA_BUNDLE_PATH)
    return context


def _connect(target: Url, addresses: list[str], deadline: float) -> HTTPConnection:
    """Try each address in turn, sharing the time left so that a dead one cannot use it all."""
    address, *others = addresses
    timeout = _seconds_left(deadline) / min(len(addresses), 2)
    kind: Callable[..., HTTPConnection] = HTTPConnection
    if target.scheme == "https":
        kind = partial(
            HTTPSConnection, server_hostname=bare_host(target), ssl_context=_tls_context()
        )
    connection = kind(address, port_of(target), timeout=timeout)
    try:
        connection.connect()
    except (OSError, HTTPError):
        connection.close()
        if not others:
            raise
        return _connect(target, others, deadline)
    return connection


def _exchange(
    connection: HTTPConnection, target: Url, delivery: Delivery, deadline: float
) -> Failure | None:
    body = delivery.body()
    connection.timeout = _seconds_left(deadline)
    deadline_timer = threading.Timer(connection.timeout, _cut, [connection.sock])
    deadline_timer.start()
    try:
        headers = _headers(target, delivery, body)
        connection.request("POST", target.request_uri, body, headers, preload_content=False)
        with closing(connection.getresponse()) as reply:
            if HTTPStatus.OK <= reply.status < HTTPStatus.MULTIPLE_CHOICES:
                return None
            is_gone, asked = reply.status == HTTPStatus.GONE, retry_after_seconds(reply.headers)
            return Failure(f"The receiver answered {reply.status}.", is_gone, asked or 0)
    finally:
        deadline_timer.cancel()
        # A cut connection can look like a reply that ended there.
        _seconds_left(deadline)


def _cut(connected: socket.socket) -> None:
    with suppress(OSError):
        connected.shutdown(socket.SHUT_RDWR)


def _seconds_left(deadline: float) -> float:
    seconds = deadline - time.monotonic()
    if seconds <= 0:
        raise TimeoutError
    return seconds


def _headers(target: Url, delivery: Delivery, body: bytes) -> dict[str, str]:
    now = datetime.now(UTC).replace(microsecond=0)
    credentials = unquote(target.auth or "", encoding="latin-1")
    if credentials and ":" not in credentials:
        credentials += ":"
    return {
        **make_headers(user_agent="Tripsmith", basic_auth=credentials or None),
        "Host": f"{target.host}:{target.port}" if target.port else str(target.host),
        "Content-Type": "application/json",
        "Connection": "close",
        "webhook-id": delivery.message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Webhook(delivery.secret).sign(delivery.message_id, now, body.decode()),
    }
