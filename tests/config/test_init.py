import re
import stat

import argon2
import pytest
from click.testing import CliRunner
from msgspec.structs import replace

from remate.cli.init import init
from remate.config.errors import ConfigError
from remate.config.load import load_configuration
from remate.config.settings import Settings


def run(folder):
    return CliRunner().invoke(init, [str(folder)], catch_exceptions=False).output


def test_what_init_writes_loads_as_it_is(tmp_path):
    folder = tmp_path / "new" / "market"
    output, file = run(folder), folder / "exchange.toml"
    configuration = load_configuration(file)
    assert replace(configuration.settings, members=(), operators=(), links=()) == Settings()
    assert configuration.notices == ()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert f"remate serve --config {folder}/exchange.toml --data {folder}/data" in output
    printed = dict(re.findall(r"^  (\S+-op) +(\S+)$", output, re.MULTILINE))
    assert len(set(printed.values())) == len(configuration.passwords) == 3
    for name, password in printed.items():
        assert password not in file.read_text()
        assert argon2.PasswordHasher().verify(configuration.passwords[name].value, password)


def test_settings_are_never_overwritten(tmp_path):
    (tmp_path / "exchange.toml").write_text("mine")
    with pytest.raises(ConfigError, match="already exists"):
        run(tmp_path)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"exchange.toml": "mine"}


def test_listings_that_are_there_are_kept(tmp_path):
    (tmp_path / "listings.csv").write_text("mine")
    assert "Kept" in run(tmp_path)
    assert (tmp_path / "listings.csv").read_text() == "mine"


def test_a_folder_that_is_a_file(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ConfigError, match="give a folder"):
        run(tmp_path / "file")
