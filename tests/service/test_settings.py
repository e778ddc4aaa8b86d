import re
from dataclasses import fields
from pathlib import Path

import pytest

from tripsmith.service.clients import key_digest
from tripsmith.service.settings import Settings, SettingsError


def test_lists_split_on_commas_and_an_empty_variable_counts_as_unset(monkeypatch):
    monkeypatch.setenv("TRIPSMITH_API_KEYS", " first, second ,")
    monkeypatch.setenv("TRIPSMITH_LEASE_SECONDS", "")
    settings = Settings.from_environment()
    assert (settings.api_keys, settings.lease_seconds) == (("first", "second"), 15)
    assert "first" not in repr(settings)


def test_a_name_may_have_many_keys_and_outranks_the_same_key_without_one(monkeypatch):
    monkeypatch.setenv("TRIPSMITH_CLIENTS", "shop=old, shop=bmV3==")
    monkeypatch.setenv("TRIPSMITH_API_KEYS", "old,bare")
    expected = {"old": "shop", "bmV3==": "shop", "bare": key_digest("bare")}
    assert Settings.from_environment().client_of_key == expected


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("LEASE_SECONDS", "nan"),
        ("LEASE_SECONDS", "0.01"),
        ("JOB_TTL_SECONDS", "7d"),
        ("RATE_LIMIT_PER_MINUTE", "-5"),
        ("ALLOW_ANONYMOUS", "perhaps"),
        ("API_KEYS", ",,,"),
        ("CLIENTS", "hunter2"),
        ("CLIENTS", "shop="),
        ("CLIENTS", "a:b=hunter2"),
        ("CLIENTS", "anonymous=hunter2"),
        ("CLIENTS", f"{key_digest('another')}=hunter2"),
        ("CLIENTS", "shop=hunter2,batch=hunter2"),
        ("QUOTA_MEGABYTES", "1gb"),
        ("CORS_ORIGINS", "https://site.test/page"),
        ("WEBHOOK_ALLOW_HOSTS", "http://hooks.test"),
        ("REDIS_URL", "redis://:hunter2@host:port"),
        ("CATALOGS", "/no/such/place"),
        ("TILE_URL", "tiles.test"),
    ],
)
def test_a_bad_value_is_refused_by_name_and_is_not_quoted(monkeypatch, name, value):
    monkeypatch.setenv(f"TRIPSMITH_{name}", value)
    with pytest.raises(SettingsError, match=f"TRIPSMITH_{name} must") as refusal:
        Settings.from_environment()
    assert value not in str(refusal.value)


def test_the_manual_lists_every_setting():
    manual = (Path(__file__).parents[2] / "docs" / "operations.md").read_text()
    names = {setting.name.upper() for setting in fields(Settings) if setting.metadata}
    assert names <= set(re.findall(r"[|,] `TRIPSMITH_(\w+)`", manual))
