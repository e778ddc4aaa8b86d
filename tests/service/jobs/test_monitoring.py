from tests.support.stack import RedisServer
from tripsmith.service.jobs.monitoring import server_faults


def test_a_redis_that_could_lose_jobs_is_told_from_one_that_cannot(tmp_path):
    with RedisServer(tmp_path) as server:
        redis = server.connection
        assert server_faults(redis) == []
        redis.config_set("appendonly", "no", "maxmemory-policy", "allkeys-lru")
        forgetful, evicting = server_faults(redis)
    assert "appendonly yes" in forgetful and "noeviction" in evicting
