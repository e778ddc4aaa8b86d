"""A webhook receiver on loopback that misbehaves on request."""

import json
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.stack import eventually


@dataclass(frozen=True)
class Call:
    path: str
    headers: dict
    body: bytes
    at: float

    @property
    def event(self):
        return json.loads(self.body)


class Receiver(ThreadingHTTPServer):
    """`/silent` never answers; `/endless-headers` and `/endless-body` never finish answering.

    Any other path answers with the next of `replies`, each a status and headers, then `status`.
    """

    request_queue_size = 256

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.calls, self.replies, self.status = [], [], 204
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def calls_about(self, job_id, at_least=1):
        def look():
            calls = [call for call in self.calls if call.event["data"]["id"] == job_id]
            return len(calls) >= at_least and calls

        return eventually(look, what=f"{at_least} webhooks of {job_id}")

    def server_close(self):
        self.closing.set()
        self.shutdown()
        super().server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        length = int(self.headers["Content-Length"])
        body = self.rfile.read(length)
        if len(body) < length:
            return
        self.server.calls.append(Call(self.path, dict(self.headers), body, time.monotonic()))
        with suppress(OSError):
            self._answer()

    def _answer(self):
        server = self.server
        if self.path.startswith("/silent"):
            server.closing.wait()
        elif self.path.startswith("/endless"):
            ending = b"X-Drip: " if self.path == "/endless-headers" else b"\r\n"
            self.wfile.write(b"HTTP/1.1 200 OK\r\n" + ending)
            while not server.closing.wait(0.05):
                self.wfile.write(b"x")
        else:
            status, headers = server.replies.pop(0) if server.replies else (server.status, {})
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()

    def log_message(self, *_):
        pass
