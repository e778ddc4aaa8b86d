"""fakeredis behind a URL, for tests of the store and the routes that need no process."""

import re

import fakeredis

from tripsmith.service import redis_url
from tripsmith.service.jobs.connection import connect
from tripsmith.service.redis_pool import primary_at


class _Connection(fakeredis.FakeRedisConnection):
    def pack_command(self, *words):
        """Its Lua does not know a script's line of flags, so it has no full or read-only mode."""
        if words[0] == "EVAL":
            words = ("EVAL", re.sub("^#!", "--", words[1]), *words[2:])
        return super().pack_command(*words)

    def pack_commands(self, commands):
        return [chunk for words in commands for chunk in self.pack_command(*words)]


class FakeRedisServer:
    url = "redis://fakeredis.invalid/0"

    def __init__(self, monkeypatch):
        server, parse_url = fakeredis.FakeServer(version=7), redis_url.parse_url

        class Connection(_Connection):
            def __init__(self, **options):
                super().__init__(server=server, **options)

        def parse(url):
            return {"connection_class": Connection} if url == self.url else parse_url(url)

        monkeypatch.setattr(redis_url, "parse_url", parse)
        primary_at.cache_clear()
        self.connection = connect(self.url)
