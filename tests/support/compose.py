"""Runs docker-compose.yml's own commands and settings as local processes, with no Docker engine.

Only what a container would provide is swapped: addresses become loopback, ports free ones, and
mount points local folders.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import yaml

from tests.support.stack import START_SECONDS, Client, Process, environment, eventually, free_port

ROOT = Path(__file__).parents[2]
_VARIABLE = re.compile(r"\$\{(\w+):([-?])([^}]*)\}")


def compose_services(shell):
    """The services as Compose reads them, given the variables in `shell`."""

    def fill(match):
        name, kind, otherwise = match.groups()
        return shell[name] if kind == "?" else shell.get(name) or otherwise

    text = _VARIABLE.sub(fill, (ROOT / "docker-compose.yml").read_text())
    return yaml.safe_load(text)["services"]


def real_compose():
    """The command for Docker's own Compose, or None. Reading a file needs no engine."""
    for command in (["docker", "compose"], ["docker-compose"]):
        if shutil.which(command[0]):
            asked = subprocess.run([*command, "version", "--short"], capture_output=True)
            if asked.returncode == 0 and not asked.stdout.startswith(b"1."):
                return command
    return None


def real_compose_services(shell):
    """Raises ValueError with whatever Compose objects to or warns of."""
    command = [*real_compose(), "--env-file", os.devnull, "config", "--format", "json"]
    ended = subprocess.run(
        command, cwd=ROOT, env=environment() | shell, capture_output=True, text=True
    )
    if ended.returncode or ended.stderr:
        raise ValueError(ended.stderr)
    return json.loads(ended.stdout)["services"]


class Composition(ExitStack):
    def __init__(self, folder, **shell):
        super().__init__()
        self._folder, self._shell = folder, shell
        self._services = compose_services(shell)
        self._ports = {inner: str(free_port()) for inner in ("6379", "8000", "5555")}

    def up(self, name):
        """Start one container's worth of a service, and wait for its health check."""
        command = self._command(name, shlex.split(self._services[name]["command"]))
        log_path = self._folder / f"{name}-{len(list(self._folder.glob('*.log')))}.log"
        process = self.enter_context(Process(command, log_path, **self._settings(name)))

        def has_started():
            assert process.popen.poll() is None, process.output
            return self.is_healthy(name)

        eventually(has_started, START_SECONDS, name, pause_seconds=0.5)
        return process

    def is_healthy(self, name):
        form, *words = self._services[name]["healthcheck"]["test"]
        assert form == "CMD"
        command, variables = self._command(name, words), environment(**self._settings(name))
        return subprocess.run(command, env=variables, capture_output=True).returncode == 0

    def published(self, name, key=None):
        [mapping] = self._services[name]["ports"]
        return Client(f"http://127.0.0.1:{self._ports[mapping.split(':')[-1]]}", key)

    def _command(self, name, words):
        program, *arguments = (self._local(name, word) for word in words)
        installed = Path(sys.executable).with_name(program)
        return [str(installed) if installed.exists() else program, *arguments]

    def _settings(self, name):
        declared = self._services[name].get("environment", {})
        values = {v: self._shell.get(v) if text is None else text for v, text in declared.items()}
        return {
            variable.removeprefix("TRIPSMITH_"): self._local(name, str(value))
            for variable, value in values.items()
            if value is not None
        }

    def _local(self, name, text):
        for volume in self._services[name].get("volumes", []):
            is_named = isinstance(volume, str)
            source, target = volume.split(":") if is_named else (volume["source"], volume["target"])
            if text == target:
                folder = (self._folder if is_named else ROOT) / source
                if is_named:
                    folder.mkdir(exist_ok=True)
                return str(folder)
        text = text.replace("0.0.0.0", "127.0.0.1").replace("//redis:", "//127.0.0.1:")
        return re.sub(r"\b\d{4}\b", lambda port: self._ports.get(port[0], port[0]), text)
