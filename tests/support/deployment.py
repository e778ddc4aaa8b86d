"""The service as it is deployed: Redis, the api and each worker in processes of their own."""

from contextlib import ExitStack

from tests.support.stack import (
    START_SECONDS,
    Client,
    Process,
    RedisServer,
    eventually,
    free_port,
    tripsmith,
)
from tripsmith.service.jobs.monitoring import SOLVER, live_processes


class Deployment(Client, ExitStack):
    """Keywords are settings. It starts with no worker, and a new Redis unless given one."""

    def __init__(self, folder, redis=None, command=tripsmith, **settings):
        port = free_port()
        Client.__init__(self, f"http://127.0.0.1:{port}")
        ExitStack.__init__(self)
        self._folder, self.command = folder, command
        self.workers = []
        self.redis = redis or self.enter_context(RedisServer(folder))
        self._settings = {
            "redis_url": self.redis.url,
            "webhook_allow_hosts": "127.0.0.1",
        } | settings
        self.api = self.run("api", "--port", port)

    def __enter__(self):
        try:
            eventually(lambda: self.get("/healthz").ok, what="the api")
        except BaseException:
            self.close()
            raise
        return self

    def run(self, *arguments, **settings):
        log_path = self._folder / f"{arguments[0]}-{len(self.workers)}.log"
        process = Process(self.command(*arguments), log_path, **self._settings | settings)
        return self.enter_context(process)

    def add_worker(self, processes=1, **settings):
        worker = self.run("worker", "--workers", processes, **settings)
        self.workers.append(worker)
        self.await_worker(worker)
        return worker

    def await_worker(self, worker):
        def is_working():
            assert worker.popen.poll() is None, worker.output
            names = live_processes(self.redis.connection, SOLVER)
            return any(name.startswith(f"{SOLVER}-{worker.popen.pid}@") for name in names)

        eventually(is_working, START_SECONDS, "a worker")

    def log_entries(self, message, **fields):
        return [entry for each in self.workers for entry in each.log_entries(message, **fields)]
