"""The rules alone: nothing here looks up a name or opens a connection."""

import pytest

from tripsmith.service.addresses import (
    LOOPBACK_NETWORKS,
    ForbiddenTargetError,
    check_allowed_host,
    parse_target,
    permitted_addresses,
)

PUBLIC = "93.184.215.14"
NOT_PUBLIC = [
    *("127.0.0.1", "127.8.9.1", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.1.1"),
    *("169.254.1.1", "100.64.0.1", "192.0.0.8", "198.18.0.1", "224.0.0.1", "255.255.255.255"),
    *("::1", "::", "fe80::1", "fe80::1%eth0", "fc00::1", "fec0::1", "ff02::1"),
    *("::ffff:10.0.0.1", "::10.0.0.1", "64:ff9b::a00:1", "2002:a00:1::"),
]


def permitted(url, addresses, allow=()):
    allow_hosts = [check_allowed_host(entry) for entry in allow]
    return permitted_addresses(parse_target(url), allow_hosts, lambda _: addresses)


@pytest.mark.parametrize("address", NOT_PUBLIC)
def test_a_name_is_refused_if_any_of_its_addresses_is_not_public(address):
    with pytest.raises(ForbiddenTargetError, match="TRIPSMITH_WEBHOOK_ALLOW_HOSTS"):
        permitted("https://hooks.test/", [PUBLIC, address])


def test_public_addresses_are_permitted():
    addresses = [PUBLIC, "2606:2800:21f:cb07::1", f"::ffff:{PUBLIC}"]
    assert permitted("https://hooks.test/", addresses) == addresses


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST.", "app.localhost"])
def test_localhost_is_loopback_whatever_a_resolver_says(host):
    with pytest.raises(ForbiddenTargetError):
        permitted(f"http://{host}/", [PUBLIC])
    assert permitted(f"http://{host}/", [PUBLIC], LOOPBACK_NETWORKS) == ["127.0.0.1", "::1"]


@pytest.mark.parametrize("entry", ["Hooks.Test", "hooks.test:8080", "10.0.0.5", "10.0.0.0/8"])
def test_the_operator_can_allow_a_name_a_port_an_address_or_a_network(entry):
    assert permitted("http://hooks.test.:8080/", ["10.0.0.5"], [entry]) == ["10.0.0.5"]


@pytest.mark.parametrize(
    "url", ["http://hooks.test.other.test/", "http://hooks.test@other.test/", "http://db.test:22/"]
)
def test_allowing_one_thing_allows_nothing_that_resembles_it(url):
    with pytest.raises(ForbiddenTargetError):
        permitted(url, ["10.0.0.5"], ["hooks.test", "db.test:80", *LOOPBACK_NETWORKS])


@pytest.mark.parametrize(
    "url", ["ftp://hooks.test/", "http:///x", "http://a:99999/", "http://a:0/", "http://a..b/"]
)
def test_a_url_that_cannot_be_posted_to_is_refused(url):
    with pytest.raises(ForbiddenTargetError):
        parse_target(url)
