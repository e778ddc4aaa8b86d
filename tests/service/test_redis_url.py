import pytest

from tripsmith.service.redis_url import RedisUrl


def test_a_sentinel_url_keeps_the_primarys_credentials_apart_from_the_sentinels():
    url = RedisUrl.parse(
        "rediss+sentinel://app:p%40ss@one,[::1]:5000/my%20trips/2?sentinel_password=w&ssl_ca_certs=c"
    )
    assert url.sentinels == [("one", 26_379), ("::1", 5_000)]
    assert (url.service, url.database) == ("my trips", 2)
    assert (url.options["username"], url.options["password"]) == ("app", "p@ss")
    expected = {"ssl": True, "ssl_ca_certs": "c", "username": None, "password": "w"}
    assert url.sentinel_options == expected
    assert "p@ss" not in repr(url)


@pytest.mark.parametrize("spelling", ["required", "CERT_REQUIRED"])
def test_both_redis_pys_and_celerys_spelling_ask_for_a_certificate(spelling):
    url = RedisUrl.parse(f"rediss://host?ssl_cert_reqs={spelling}")
    assert url.options["ssl_cert_reqs"] == "required"


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("redis://host?socket_timeuot=5", "`socket_timeuot`"),
        ("redis://host?socket_timeout=soon", "`socket_timeout`"),
        ("redis://host?ssl_ca_certs=ca.pem", "`ssl_ca_certs`"),
        ("redis+sentinel://host:26379", "must look like"),
        ("host:6379", "must look like"),
    ],
)
def test_a_url_that_cannot_work_is_refused_with_the_cause(url, cause):
    with pytest.raises(ValueError, match=cause):
        RedisUrl.parse(url)
