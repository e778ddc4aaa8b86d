"""A primary with a replica, found through Sentinel or through an address that moves."""

import socket
import threading
from contextlib import ExitStack, suppress

import redis

from tests.support.stack import Process, RedisServer, eventually, free_port, redis_program

SERVICE = "trips"
SENTINEL_PASSWORD = "watchword"


class Replicated(ExitStack):
    def __init__(self, folder):
        super().__init__()
        prompt = ("--repl-diskless-sync-delay", 0)
        self.primary = self.enter_context(RedisServer(folder / "first", *prompt))
        self.replica = self.enter_context(RedisServer(folder / "second", *prompt))
        self.follow()

    @property
    def connection(self):
        return self.primary.connection

    def follow(self):
        self.replica.connection.replicaof("127.0.0.1", self.primary.port)
        eventually(lambda: self.replica.connection.info().get("master_link_status") == "up")

    def await_replica(self):
        """Until it has all that the primary has now."""
        offset = self.primary.connection.info("replication")["master_repl_offset"]
        eventually(lambda: self.replica.connection.info()["master_repl_offset"] >= offset)

    def swap(self):
        self.primary, self.replica = self.replica, self.primary


class MovingAddress(Replicated):
    """As a managed service's name does, it leads new connections to the primary of the moment."""

    def __init__(self, folder):
        super().__init__(folder)
        self._listener = self.enter_context(socket.create_server(("127.0.0.1", 0)))
        self.url = f"redis://127.0.0.1:{self._listener.getsockname()[1]}/0"
        self._thread = threading.Thread(target=self._accept, daemon=True)
        self._thread.start()
        self.callback(self._listener.shutdown, socket.SHUT_RDWR)

    def promote(self):
        self.replica.connection.replicaof("NO", "ONE")
        self.swap()

    def _accept(self):
        with suppress(OSError):
            while True:
                client = self._listener.accept()[0]
                threading.Thread(target=self._relay, args=[client], daemon=True).start()

    def _relay(self, client):
        address = ("127.0.0.1", self.primary.port)
        with client, suppress(OSError), socket.create_connection(address) as server:
            back = threading.Thread(target=_copy, args=[server, client], daemon=True)
            back.start()
            _copy(client, server)
            back.join()


def _copy(source, target):
    with suppress(OSError):
        target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while data := source.recv(65_536):
            target.sendall(data)
    with suppress(OSError):
        target.shutdown(socket.SHUT_RDWR)


class Watched(Replicated):
    """One Sentinel watches the pair. The URL first names another, which is down."""

    def __init__(self, folder, down_after_ms=1_000):
        super().__init__(folder)
        port, settings = free_port(), folder / "sentinel.conf"
        settings.write_text(
            f"bind 127.0.0.1\nport {port}\nrequirepass {SENTINEL_PASSWORD}\n"
            f"sentinel monitor {SERVICE} 127.0.0.1 {self.primary.port} 1\n"
            f"sentinel down-after-milliseconds {SERVICE} {down_after_ms}\n"
            f"sentinel failover-timeout {SERVICE} 3000\n"
        )
        command = [redis_program(), str(settings), "--sentinel"]
        self.enter_context(Process(command, folder / "sentinel.log"))
        self.sentinel = self.enter_context(
            redis.Redis("127.0.0.1", port, password=SENTINEL_PASSWORD, retry=None, protocol=2)
        )
        down = self.enter_context(socket.socket())
        down.bind(("127.0.0.1", 0))
        hosts = f"127.0.0.1:{down.getsockname()[1]},127.0.0.1:{port}"
        self.url = f"redis+sentinel://{hosts}/{SERVICE}/0?sentinel_password={SENTINEL_PASSWORD}"
        self.await_watching()

    def await_watching(self):
        def is_fit(replica):
            return replica["flags"] == "slave" and replica.get("master-link-status") == "ok"

        eventually(lambda: any(map(is_fit, self.sentinel.sentinel_slaves(SERVICE))))

    def await_promotion(self):
        eventually(lambda: self.sentinel.sentinel_master(SERVICE)["port"] == self.replica.port)
        self.swap()
