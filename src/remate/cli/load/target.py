"""The options that say which exchange to load."""

from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import click
from click.core import ParameterSource

from remate.cli.common.prompts import PASSWORD_VARIABLE, can_ask, read_secret
from remate.cli.remote.arguments import read_price
from remate.client import Login
from remate.client.load.driver import MOST_LINKS
from remate.client.load.flow import Market
from remate.client.load.run import Target, private_target

_ONLY_PRIVATE = ("links", "symbols", "sync", "folder")
_ONLY_ELSEWHERE = ("link", "symbol", "operator", "target", "tick", "lot", "tls", "ca_file")


@dataclass(frozen=True)
class Choice:
    links: int
    symbols: int
    sync: str
    folder: Path | None
    address: str | None
    link: tuple[str, ...]
    symbol: tuple[str, ...]
    operator: str | None
    target: str
    tick: Decimal
    lot: int
    tls: bool
    ca_file: Path | None
    yes: bool

    def open(self, requests: int, seed: int) -> AbstractContextManager[Target]:
        if self.address is None:
            refuse_given(_ONLY_ELSEWHERE, "needs --address")
            return private_target(self.links, self.symbols, seed, self.sync, self.folder)
        refuse_given(_ONLY_PRIVATE, "is for a private exchange, and does not go with --address")
        host, port = _read_address(self.address)
        market = self._read_market()
        if not 1 <= len(set(self.link)) == len(self.link) <= MOST_LINKS:
            bounds = f"1 to {MOST_LINKS}, all different"
            raise click.UsageError(f"--address needs a --link for each session: {bounds}.")
        self._confirm(requests)
        operator = self.operator or ""
        password = operator and read_secret(PASSWORD_VARIABLE, f"Password of {operator}")
        logins = [Login(host, port, link, self.target, operator, password) for link in self.link]
        return nullcontext(Target(logins, market, self.tls, self.ca_file))

    def _read_market(self) -> Market:
        pairs = [text.rpartition("=") for text in self.symbol]
        if not pairs or not all(symbol.strip() for symbol, _, _ in pairs):
            example = '--symbol "AMX B=19.50"'
            raise click.UsageError(f"--address needs each symbol with its price, as in {example}.")
        if self.tick <= 0:
            raise click.BadParameter("must be above zero", param_hint="--tick")
        try:
            prices = {symbol.strip(): read_price(price.strip()) for symbol, _, price in pairs}
        except ValueError as error:
            raise click.BadParameter(str(error), param_hint="--symbol") from None
        return Market(prices, self.tick, self.lot)

    def _confirm(self, requests: int) -> None:
        if self.yes:
            return
        risk = f"This sends {requests:,} real requests to {self.address}, and resets sequence numbers."
        if not can_ask():
            raise click.UsageError(f"{risk} Give --yes to go ahead.")
        click.confirm(f"{risk} Go ahead?", abort=True, err=True)


def refuse_given(names: Iterable[str], why: str) -> None:
    for name in names:
        if click.get_current_context().get_parameter_source(name) is not ParameterSource.DEFAULT:
            raise click.UsageError(f"--{name.replace('_', '-')} {why}.")


def _read_address(address: str) -> tuple[str, int]:
    host, _, port = address.rpartition(":")
    if not (host and port.isdecimal() and len(port) <= 5 and 1 <= int(port) <= 65535):
        raise click.BadParameter("write HOST:PORT, such as 127.0.0.1:9880", param_hint="--address")
    return host.strip("[]"), int(port)
