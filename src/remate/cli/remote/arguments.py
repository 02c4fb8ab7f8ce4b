"""Quantities, prices and symbols as a person types them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal

import click

from remate.client import Client, Refused
from remate.config.reference.listings import tidy_symbol
from remate.config.wording import nearest, one_of, plain, quote

_MOST_SUGGESTIONS = 5


def read_quantity(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text) or not int(text):
        raise ValueError(f"{quote(text)} is not a number of shares; write digits alone, such as 1000")
    return int(text)


def read_price(text: str) -> Decimal:
    if re.fullmatch(r"[0-9]+,[0-9]{1,2}", text):
        raise ValueError(f"write the decimals after a point, as {text.replace(',', '.')}")
    if not re.fullmatch(r"[0-9]{0,18}\.?[0-9]{1,18}", text):
        raise ValueError(f"{quote(text)} is not a price; write digits and a point alone, such as 1250.50")
    return Decimal(text)


def read_symbol(words: Sequence[str]) -> str:
    """The quotes around a symbol may be left out."""
    return tidy_symbol(" ".join(words))


@contextmanager
def suggesting(client: Client, symbol: str) -> Iterator[None]:
    """Adds the likely symbols to a refusal for an unknown one."""
    try:
        yield
    except Refused as refusal:
        if refusal.code != "unknown-symbol":
            raise
        likely = _resembling(symbol, [security.symbol for security in client.securities()])
        advice = f"Did you mean {one_of(map(quote, likely))}?" if likely else "`remate book` lists them all."
        raise click.ClickException(f"{plain(refusal.text)}\n{advice}") from None


def _resembling(symbol: str, listed: list[str]) -> list[str]:
    # The issuer alone is enough: a series may be forgotten, or be a * that the shell has expanded.
    issuer = symbol.partition(" ")[0]
    series = [name for name in listed if name.partition(" ")[0] == issuer]
    closest = nearest(symbol, listed)
    return series[:_MOST_SUGGESTIONS] or ([closest] if closest else [])
