from tests.support.stack import START_SECONDS, Process, eventually, is_alive, tripsmith


def test_a_worker_says_that_it_is_compiling_and_can_be_stopped_meanwhile(tmp_path, redis_server):
    settings = {"redis_url": redis_server.url, "cache_dir": tmp_path / "empty"}
    with Process(tripsmith("worker"), tmp_path / "worker.log", **settings) as worker:
        eventually(lambda: "Compiling the search" in worker.output, START_SECONDS)
        family = worker.family()
        assert worker.stop() == 0
    eventually(lambda: not any(map(is_alive, family)), 2)
    assert "Traceback" not in worker.output and "other algorithms" not in worker.output
