"""A clearing house with a clock, in pesos, for tests."""

from datetime import date, time, timedelta
from decimal import Decimal
from functools import partial
from itertools import count

import msgspec

from remate.clearing.facade import Clearing
from remate.clearing.settings import ClearingRules, Parties
from remate.clearing.state import State
from remate.config.drills.reader import is_weekday
from remate.engine.prices import PESO, to_price
from remate.engine.refusal import Refusal
from remate.engine.times import at, to_local

MARCH, JUNE, SHARE = "BOL MR27", "BOL JN27", "BOLSA A"
ANA, BRUNO, BETA = "ALFA/ana", "ALFA/bruno", "BETA/BETA"
MONDAY = date(2027, 1, 4)


def pesos(amount):
    return Decimal(amount) / PESO


def payments(case, kind="paid"):
    return [(entry.article, entry.party, pesos(entry.amount)) for entry in case.entries if entry.kind == kind]


def check_books(state):
    """The ledger balances to the centavo, only debts are negative, and every long has its short."""
    ledger = state.ledger
    assert sum(ledger.cash.values()) == 0
    for name, balance in ledger.cash.items():
        assert balance % 100 == 0, name
        assert balance > 0 or name.startswith(("outside", "due", "settlement", "credit-line", "delivery")), (
            name
        )
    for symbol in {symbol for held in ledger.shares.values() for symbol in held}:
        assert sum(held.get(symbol, 0) for held in ledger.shares.values()) == 0
    positions = [(s, p) for account in state.accounts.values() for s, p in account.positions.items()]
    # What the house has paid out in variation is exactly what it has yet to collect.
    assert ledger.balance("settlement:(house)") == -sum(position.cost for _, position in positions)
    if not state.run:
        assert ledger.balance("delivery:(house)") == 0
        assert not ledger.holding("delivery:(house)")
        for symbol, series in state.series.items():
            held = [position.contracts for name, position in positions if name == symbol]
            assert (sum(held), sum(n for n in held if n > 0)) == (0, series.open_interest)
    for name, member in state.members.items():
        assert member.margin == sum(a.margin for a in state.accounts.values() if a.member == name)


class Desk:
    """Any command can be called without its `now`. `ok` insists that it is not refused."""

    def __init__(self, firms=("ALFA", "BETA", "GAMA"), rules=None, **parties):
        self.clearing = Clearing(State(), is_weekday)
        self.now = at(MONDAY, time(9))
        self.numbers = count(1)
        parties.setdefault("commissioners", [{"id": "vega"}])
        self.setup = msgspec.convert(rules or {}, ClearingRules), msgspec.convert(parties, Parties), firms
        self.ok("configure", *self.setup)
        self.ok("set_prices", {SHARE: to_price(40), "AMX B": to_price(20)})
        for series in (MARCH, JUNE):
            self.ok("list_series", series, SHARE, 100, to_price(40))

    @property
    def state(self):
        return self.clearing.state

    def __getattr__(self, name):
        command = getattr(self.clearing, name, None) or getattr(self.clearing.safety_net, name)
        return partial(command, self.now)

    def ok(self, name, *args, **options):
        result = self.__getattr__(name)(*args, **options)
        assert not isinstance(result, Refusal), str(result)
        return result

    def restart(self):
        state = msgspec.json.decode(msgspec.json.encode(self.state), type=State)
        assert state == self.state
        self.clearing = Clearing(state, is_weekday)

    def trade(self, buyer, seller, contracts, price="40.00", series=MARCH):
        number = next(self.numbers)
        self.ok("novate", number, series, to_price(price), contracts, buyer, seller)
        return number

    def check(self, key, contracts=1, buying=True, series=MARCH, resting=None, firm=None):
        refusal = self.clearing.check_order(
            firm or key.split("/")[0], key, series, buying, contracts, resting or {}
        )
        return refusal and refusal.code

    def clock(self, hour, days=0):
        day = to_local(self.now).date()
        while days:
            day += timedelta(1)
            days -= is_weekday(day)
        self.now = at(day, time.fromisoformat(hour))
        while self.clearing.advance(self.now):
            pass
        check_books(self.state)

    def settle(self, price):
        self.clock("15:30")
        prices = dict.fromkeys(self.state.series, to_price(price))
        self.ok("end_day", to_local(self.now).date(), prices, {SHARE: to_price(price)})
        self.clock("15:31")

    def pay(self, key, amount, pot="collateral"):
        self.ok("deposit", pot, key, to_price(amount))

    def close_outs(self):
        return self.clearing.safety_net.close_outs()

    def fill(self, price, other="GAMA/GAMA"):
        for order in self.close_outs():
            buyer, seller = (order.account, other) if order.buying else (other, order.account)
            self.trade(buyer, seller, order.contracts, price, order.series)
        check_books(self.state)

    def cash(self, holder, pot="collateral"):
        return pesos(self.state.ledger.balance(f"{pot}:{holder}"))

    def contracts(self, key):
        return {line.series: line.contracts for line in self.clearing.standing(key).lines if line.contracts}

    def calls(self):
        return {
            name: pesos(call.amount) for calls in self.state.calls.values() for name, call in calls.items()
        }

    def news(self, article):
        return [notice for notice in self.state.notices if notice.article == article]


def paying_by_hand(rules=None, member=None, **parties):
    """ALFA clears through SLT, which pays nothing unless told to. BETA and GAMA clear for themselves."""
    member = {"id": "SLT", "equity": 100_000, "minimum_equity": 100_000, "fund": 10_000} | (member or {})
    firms = [{"id": "ALFA", "clearing_member": "SLT"}]
    return Desk(rules=rules, clearing_members=[member], trading_firms=firms, **parties)


def missed(price="30.00", **options):
    """At 30, Ana has lost 100,000 and holds 60,000. Bruno is sound."""
    d = paying_by_hand(**options)
    d.pay(ANA, 60_000)
    d.pay(BRUNO, 10_000)
    d.trade(ANA, BETA, 100)
    d.trade(BETA, BRUNO, 10)
    d.settle(price)
    d.clock("10:00", days=1)
    return d


def intervened(price="30.00", **options):
    """SLT is in default as case 2, with Ana's position still to be closed."""
    d = missed(price, **options)
    d.ok("declare", d.ok("open_case", "SLT", "I", "it did not pay"), "ops", "vega", documents=["report 7"])
    return d, d.state.cases[2]
