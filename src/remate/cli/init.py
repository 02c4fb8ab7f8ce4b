"""`remate init`: a configuration to start from."""

import os
import shlex
import tomllib
from importlib.resources import files
from pathlib import Path

import click

from remate.config.errors import ConfigError
from remate.config.passwords import random_password
from remate.config.sandbox import LISTINGS_FILE
from remate.gateway.access.passwords import hash_password


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
def init(folder: Path) -> None:
    """Write a commented configuration to start from.

    DIR gets an exchange.toml and a listings.csv. Nothing is overwritten.
    """
    settings, listings = folder / "exchange.toml", folder / "listings.csv"
    if os.path.lexists(settings):
        raise ConfigError(f"{settings}: this already exists; move it away, or give another folder")
    template = files("remate.config").joinpath("starter.toml").read_text(encoding="utf-8")
    passwords = {operator["name"]: random_password() for operator in tomllib.loads(template)["operators"]}
    text = template.format_map({name: hash_password(password) for name, password in passwords.items()})
    keep_listings = os.path.lexists(listings)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if not keep_listings:
            # Excel takes a CSV for UTF-8 only if it has a byte-order mark.
            _create(listings, LISTINGS_FILE.read_text(encoding="utf-8").encode("utf-8-sig"), 0o666)
        _create(settings, text.encode(), 0o600)
    except OSError as error:
        raise ConfigError(f"{folder}: {error.strerror}; give a folder that this user can write") from None
    click.echo(f"Wrote {settings}")
    click.echo(f"Kept {listings}" if keep_listings else f"Wrote {listings}, with illustrative prices")
    _say_what_is_next(settings, passwords)


def _create(path: Path, content: bytes, mode: int) -> None:
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
    except OSError:
        # Half a file would stand in the way of the next attempt.
        path.unlink()
        raise


def _say_what_is_next(settings: Path, passwords: dict[str, str]) -> None:
    click.echo("\nFirst passwords, to be changed at first use. Note them now: only their hashes are kept.")
    for name, password in passwords.items():
        click.echo(f"  {name:<8} {password}")
    command = ["remate", "serve", "--config", str(settings), "--data", str(settings.with_name("data"))]
    click.echo(f"\nStart the exchange with:\n  {shlex.join(command)}")
