import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest

from remate.config.consistency import check_consistency
from remate.config.errors import ConfigError
from remate.config.sandbox import PASSWORDS_FILE, read_sandbox_passwords, sandbox_configuration
from remate.config.toml.place import Place


def test_the_sandbox_is_a_valid_market(tmp_path):
    configuration = sandbox_configuration(tmp_path)
    settings = configuration.settings
    check_consistency(settings, Place(Path("sandbox")))
    assert configuration.notices == ()
    assert list(configuration.passwords)[:5] == ["alfa-op", "beta-op", "gama-op", "delta-op", "ops-op"]
    assert (settings.access.change_first_password, settings.access.password_days) == (False, 0)
    links = [link for link in settings.links if link.member in ("DELTA", None)]
    assert [(link.comp_id, link.role, link.reset_on_logon) for link in links] == [
        ("DELTA1", "trading", False),
        ("DELTA2", "trading", False),
        ("DELTA-CLI", "trading", True),
        ("DELTA-MD", "market_data", True),
        ("OPS1", "admin", False),
        ("OPS-CLI", "admin", True),
        ("OPS-SIM", "admin", True),
    ]


def test_the_sandbox_is_ready_at_any_hour_however_long_it_was_idle(tmp_path):
    settings = sandbox_configuration(tmp_path).settings
    assert settings.timetable.always_open
    assert (settings.filters.notice_days, settings.auctions.stale_days) == (0, 0)


def test_every_close_is_on_a_tick(tmp_path):
    listings = sandbox_configuration(tmp_path).listings
    assert len(listings) == 43
    assert [each for each in listings if each.close % (100 if each.close > 10_000 else 10)] == []


def test_passwords_are_made_once_and_kept_private(tmp_path):
    data = tmp_path / "data"
    passwords = sandbox_configuration(data).passwords
    assert sandbox_configuration(data).passwords == passwords
    assert (
        read_sandbox_passwords(data).items() < {name: each.value for name, each in passwords.items()}.items()
    )
    assert len({*passwords.values(), *sandbox_configuration(tmp_path / "other").passwords.values()}) == 24
    assert stat.S_IMODE(data.stat().st_mode) == 0o700
    assert {file.name: stat.S_IMODE(file.stat().st_mode) for file in data.iterdir()} == {
        PASSWORDS_FILE: 0o600
    }


def test_starts_at_the_same_moment_agree_on_the_passwords(tmp_path):
    barrier = Barrier(8)

    def start(_):
        barrier.wait()
        return sandbox_configuration(tmp_path / "data").passwords

    with ThreadPoolExecutor(8) as pool:
        first, *others = pool.map(start, range(8))
    assert others == [first] * 7


@pytest.mark.parametrize("text", ["", 'alfa-op = "abc', "alfa-op = 5"])
def test_a_damaged_file_is_reported_and_left_alone(tmp_path, text):
    (tmp_path / PASSWORDS_FILE).write_text(text)
    with pytest.raises(ConfigError, match="delete the file"):
        sandbox_configuration(tmp_path)
    assert (tmp_path / PASSWORDS_FILE).read_text() == text


def test_reading_makes_no_passwords(tmp_path):
    with pytest.raises(ConfigError, match="there is no such file; start the sandbox"):
        read_sandbox_passwords(tmp_path)


def test_a_data_folder_that_is_a_file(tmp_path):
    (tmp_path / "data").touch()
    with pytest.raises(ConfigError, match="give a data folder"):
        sandbox_configuration(tmp_path / "data")
