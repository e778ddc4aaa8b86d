"""Samples of what the service stores: `python -m tests.support.samples` records today's format."""

import base64
import json
import tempfile
from pathlib import Path

from tests.support.jobs import solve_next, take_next
from tests.support.kept_trips import HOTEL, PLACES, Trips, path
from tests.support.stack import RedisServer
from tripsmith.service.jobs.record import RECORD_FORMAT
from tripsmith.service.settings import Settings
from tripsmith_api.app import create_app

SAMPLES = Path(__file__).parents[1] / "api" / "samples"
KEY = "sample-key"
SECRET = "whsec_c2FtcGxlIHNlY3JldCwgbm90IGEgcmVhbCBvbmU="
SHORT_SECRET = "whsec_c2FtcGxlIHNlY3JldCwgbm90IHJlYWw="
"""That of formats 1 and 2."""


def read_sample(record_format):
    return json.loads((SAMPLES / f"format-{record_format}.json").read_bytes())


def restore(sample, redis):
    writers = {
        "string": redis.set,
        "base64": lambda key, text: redis.set(key, base64.b64decode(text)),
        "hash": lambda key, fields: redis.hset(key, mapping=fields),
        "base64 hash": lambda key, fields: redis.hset(
            key, mapping={name: base64.b64decode(text) for name, text in fields.items()}
        ),
        "zset": redis.zadd,
        "list": lambda key, items: redis.rpush(key, *items),
    }
    for kind, keys in sample["redis"].items():
        for key, value in keys.items():
            writers[kind](key, value)


def as_much_as(then, now):
    """`now` without the fields that were added since."""
    if isinstance(then, dict):
        return {name: as_much_as(value, now[name]) for name, value in then.items()}
    if isinstance(then, list):
        return [as_much_as(*pair) for pair in zip(then, now, strict=True)]
    return now


def _dump(redis):
    readers = {
        "base64": lambda key: base64.b64encode(redis.get(key)).decode(),
        "hash": lambda key: {k.decode(): v.decode() for k, v in redis.hgetall(key).items()},
        "base64 hash": lambda key: {
            k.decode(): base64.b64encode(v).decode() for k, v in redis.hgetall(key).items()
        },
        "zset": lambda key: {k.decode(): v for k, v in redis.zrange(key, 0, -1, withscores=True)},
        "list": lambda key: [item.decode() for item in redis.lrange(key, 0, -1)],
    }
    dump = {kind: {} for kind in readers}
    for key in sorted(redis.keys()):
        kind = redis.type(key).decode().replace("string", "base64")
        kind = "base64 hash" if b":version:" in key else kind
        if b":throttle:" not in key:
            dump[kind][key.decode()] = readers[kind](key)
    return dump


def _request():
    """The first sample's, with enough closed places for its matrix to be stored apart."""
    request = read_sample(1)["request"]
    closed = [{"id": f"shut {n}", "opening_hours": "off"} for n in range(32)]
    request["places"] += closed
    ids = ["inn", *(place["id"] for place in request["places"])]
    seconds = [[600 + 10 * a + b for b in range(len(ids))] for a in range(len(ids))]
    return request | {"travel": {"matrix": {"ids": ids, "seconds": seconds}}}


def _api(server):
    settings = Settings(redis_url=server.url, api_keys=(KEY,), webhook_allow_hosts=("127.0.0.1",))
    api = create_app(settings).test_client()
    api.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {KEY}"
    return api


def _jobs(server):
    api, request = _api(server), _request()
    webhook = {"webhook": {"url": "http://127.0.0.1:9/hook", "secret": SECRET}}
    made = {"succeeded": api.post("/v1/jobs", json=request | webhook)}
    solve_next(server.connection)
    made["running"] = api.post("/v1/jobs", json=request)
    take_next(server.connection, lease_seconds=0.001)
    made["queued"] = api.post("/v1/jobs", json=request, headers={"Idempotency-Key": "sample"})
    replies = {status: api.get(reply.location).json for status, reply in made.items()}
    return {"request": request, "replies": replies, "redis": _dump(server.connection)}


def _trip(server):
    """Its catalog has gone, its calendar was downloaded, and an edit and a restore are pending."""
    trips = Trips(_api(server), server.connection)
    trips.api.put("/v1/catalogs/town", data=PLACES, content_type="text/csv")
    request = {"catalog": "town", "hotel": HOTEL, "days": 1, "start_date": "2027-05-05"}
    trip = trips.edit(trips.make(request | {"places": ["a"]}), add=["b"])
    trips.api.delete("/v1/catalogs/town")
    trips.api.post(f"{path(trip)}/share")
    uids = sorted(trips.calendar(trip))
    trips.send(trip, {"remove": ["a"]}, Idempotency_Key="sample")
    trips.send(trip, {"version": 1})
    trips.send(trip, {"add": ["c"]})
    replies = {"trip": trips.read(trip), "file": trips.api.get(f"{path(trip)}/file").json}
    return {"uids": uids, "replies": replies, "redis": _dump(server.connection)}


if __name__ == "__main__":
    for suffix, record in {"": _jobs, "-trip": _trip}.items():
        with tempfile.TemporaryDirectory() as folder, RedisServer(Path(folder)) as running:
            parts = [f'"{name}": {json.dumps(part)}' for name, part in record(running).items()]
        with (SAMPLES / f"format-{RECORD_FORMAT}{suffix}.json").open("x") as file:
            print("{", ",\n".join(parts), "}", sep="\n", file=file)
