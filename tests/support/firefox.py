"""Firefox as it is released, over its own Marionette protocol. Playwright needs a patched one."""

import json
import shutil
import socket
import subprocess
from contextlib import contextmanager, suppress

from tests.support.stack import eventually, free_port

PROGRAM = shutil.which("firefox-esr") or shutil.which("firefox")
_TEXT = "return document.body.innerText"


class Firefox:
    def __init__(self, connection):
        self._stream = connection.makefile("rwb")
        self._read()
        self.call("NewSession", timeouts={"implicit": 30_000})

    def _read(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def call(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        *_, error, result = self._read()
        assert not error, (error["message"], self.call("ExecuteScript", script=_TEXT, args=[]))
        return result.get("value")

    def find(self, path):
        """Waits for the element at this XPath."""
        [element] = self.call("FindElement", using="xpath", value=path).values()
        return element

    def click(self, name):
        path = (
            f'//button[@aria-label="{name}" or normalize-space()="{name}" or @data-stop="{name}"]'
        )
        self.call("ElementClick", id=self.find(path))


@contextmanager
def firefox(profile):
    port = free_port()
    # No name resolves, so not even the browser's own background requests can leave the machine.
    settings = {"marionette.port": port, "network.dns.disabled": True, "network.proxy.type": 0}
    lines = (f'user_pref("{name}", {json.dumps(value)});' for name, value in settings.items())
    (profile / "user.js").write_text("\n".join(lines))

    def connect():
        with suppress(ConnectionRefusedError):
            return socket.create_connection(("127.0.0.1", port), timeout=90)

    command = [PROGRAM, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            with eventually(connect, what="Firefox") as connection:
                yield Firefox(connection)
        finally:
            process.terminate()
