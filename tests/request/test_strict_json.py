import json

import pytest

from tripsmith import RequestError
from tripsmith.limits import MAX_BODY_BYTES, MAX_JSON_DEPTH
from tripsmith.request.strict_json import parse_json


def refused(data):
    with pytest.raises(RequestError) as raised:
        parse_json(data)
    [fault] = raised.value.errors
    return raised.value.code, fault.pointer, fault.detail


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_request_reads_the_same_in_any_unicode_encoding(encoding):
    assert parse_json('{\r\n"name": "Café 東京"}'.encode(encoding)) == {"name": "Café 東京"}


@pytest.mark.parametrize(
    ("data", "pointer", "told"),
    [
        (b"", "", "empty"),
        (b'{"days": 1,\n "places": [1,]}', "", "line 2, column 15"),
        (b'{"days": 1} {}', "", "Extra data"),
        (b'{"places": [{"lat": NaN}]}', "/places/0/lat", "NaN is not"),
        (b'{"seconds": [[0, -Infinity]]}', "/seconds/0/1", "-Infinity is not"),
        (b'{"a/b": {"days": 1, "days": 2}}', "/a~1b/days", "more than once"),
        ('{\n"name": "Café"}'.encode("cp1252"), "", "Line 2 has the byte 0xe9"),
        (b"9" * 5_000, "", "digits"),
        (b"[" * 200_000, "", "32 deep"),
    ],
    ids=lambda value: ascii(value)[:24],
)
def test_broken_json_is_refused_with_where_and_why(data, pointer, told):
    code, at, detail = refused(data)
    assert (code, at) == ("invalid_json", pointer)
    assert told in detail


@pytest.mark.parametrize("innermost", [b"", b"1"])
def test_nesting_is_taken_up_to_the_limit_and_no_further(innermost):
    deepest = b"[" * MAX_JSON_DEPTH + innermost + b"]" * MAX_JSON_DEPTH
    assert parse_json(deepest) == json.loads(deepest)
    assert "32 deep" in refused(b"[" + deepest + b"]")[2]


def test_a_body_is_taken_up_to_the_limit_and_no_further():
    assert parse_json(b"{}".ljust(MAX_BODY_BYTES)) == {}
    assert refused(b"{}".ljust(MAX_BODY_BYTES + 1))[0] == "body_too_large"
