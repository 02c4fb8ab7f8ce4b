"""The market that tests trade on, and what both kinds of test exchange can do."""

import json

from argon2 import PasswordHasher

DAY = "2026-12-21"  # a Monday, outside New York's daylight time
AMX = "AMX B"
PASSWORD = "a password for tests"
# The cheapest Argon2 that there is, so that a test's logons take no time.
PASSWORD_HASH = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1).hash(PASSWORD)
MEMBERS = ("ALFA", "BETA", "GAMA")
LISTINGS = """symbol,kind,close,liquidity,lot,isin,name
AMX B,share,20.00,high,,MX01AM050019,América Móvil
BOLSA A,share,40.00,other,,,
PE&OLES *,share,900.00,other,,,
HOMEX *,share,0.500,other,100,,
AAPL *,sic,5000.00,other,,,
NAFTRAC ISHRS,etf,60.00,other,,,
"""


def settings_text(links=None, operators=None, **tables):
    """Each member has the operator `alfa-op` and so on, and the links ALFA1 and ALFA2; staff have OPS1.

    A keyword gives a table's keys. `links` and `operators` give keys by name, for old entries or new ones;
    None takes an entry out. The price filter, the rate limit and the first password change start off.
    """
    base = {"access": {"change_first_password": False}, "filters": {"price_percent": 0}}
    parts = [_table(f"[{name}]", base.get(name, {}) | tables.get(name, {})) for name in base | tables]
    parts += [_table("[[members]]", {"id": member, "short_sales": member == "ALFA"}) for member in MEMBERS]
    people = {f"{member.lower()}-op": {"member": member} for member in MEMBERS} | {"ops-op": {}}
    for name, keys in _merge(people, operators).items():
        secret = {} if {"password", "password_env"} & set(keys) else {"password_hash": PASSWORD_HASH}
        parts.append(_table("[[operators]]", {"name": name} | secret | keys))
    sessions = {f"{member}{n}": {"member": member} for member in MEMBERS for n in (1, 2)}
    for name, keys in _merge(sessions | {"OPS1": {"role": "admin"}}, links).items():
        parts.append(_table("[[links]]", {"comp_id": name, "messages_per_second": 0} | keys))
    return "\n".join(parts)


def _merge(entries, changes):
    changes = changes or {}
    names = [name for name in entries | changes if changes.get(name, {}) is not None]
    return {name: entries.get(name, {}) | changes.get(name, {}) for name in names}


def _table(title, keys):
    return "\n".join([title, *(f"{key} = {json.dumps(value)}" for key, value in keys.items())]) + "\n"


class TestExchange:
    """Subclasses give `start`, `kill`, `stop` and `connect`. The market clock moves only by `clock`."""

    __test__ = False

    def __init__(self, folder, at=f"{DAY}T09:00:00", listings=LISTINGS, **settings):
        self.folder = folder
        self.data = folder / "data"
        self.at = at
        self.peers = {}
        folder.mkdir(exist_ok=True)
        self.configure(listings, **settings)

    def configure(self, listings=LISTINGS, **settings):
        """Writes the files that the next start reads."""
        (self.folder / "exchange.toml").write_text(settings_text(**settings), "utf-8")
        (self.folder / "listings.csv").write_text(listings, "utf-8")

    def link(self, comp_id):
        """A logged-on peer. After a logout or a restart it logs on again and carries on."""
        former = self.peers.get(comp_id)
        if former is None or former.is_closed:
            peer = self.peers[comp_id] = self.connect(comp_id, former.seq if former else 1)
            if former:
                peer.seen, peer._terms = former.seen, former._terms
            answer = peer.logon()
            assert answer is not None
            assert answer[35] == "A", answer
        return self.peers[comp_id]

    alfa = property(lambda self: self.link("ALFA1"))
    beta = property(lambda self: self.link("BETA1"))
    gama = property(lambda self: self.link("GAMA1"))
    ops = property(lambda self: self.link("OPS1"))

    def clock(self, time, day=DAY):
        self.ops.command("set-clock", to=f"{day}T{time}")

    def trade(self, quantity, price, symbol=AMX):
        """ALFA sells to BETA. Returns ALFA's fill."""
        sell = self.alfa.order("2", quantity, price, symbol)
        self.beta.order("1", quantity, price, symbol)
        fill = self.alfa.last(sell)
        assert fill.pick(150, 39) == ("F", "2"), fill
        return fill
