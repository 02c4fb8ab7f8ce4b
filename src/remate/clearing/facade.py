"""The clearing house as the exchange sees it."""

from collections.abc import Collection, Mapping
from datetime import date

from remate.clearing import accounts, parties, schedule
from remate.clearing.daily import adjustments, collateral, delivery, limits, positions, runs, statements
from remate.clearing.facts import MemberStatement, Notice, Statement
from remate.clearing.house import Calendar, House
from remate.clearing.safety import close_outs
from remate.clearing.safety.facade import SafetyNet
from remate.clearing.safety.runner import resume_unless
from remate.clearing.settings import ClearingRules, Parties
from remate.clearing.state import State
from remate.engine.refusal import Refusal


class Clearing:
    """The same calls give the same `state`, which is all that there is to save, and is read freely.

    A method that takes `now` is a command. It first finishes whatever was due by then, a run in progress
    included, and then either returns a Refusal or takes effect. Prices and amounts are in 0.0001 peso.
    """

    def __init__(self, state: State, is_business_day: Calendar) -> None:
        self.state = state
        self._house = House(state, is_business_day)
        self.safety_net = SafetyNet(self._house)

    # Time and news

    @property
    def next_due(self) -> int | None:
        """When `advance` next has work. It stays in the past until a run is through."""
        return schedule.next_due(self.state)

    def advance(self, now: int, most: int = schedule.SLICE) -> bool:
        """Does one piece of what is due, of at most `most` accounts. False if nothing was due."""
        return schedule.advance(self._house, now, most)

    def take_notices(self) -> list[Notice]:
        """Notices pile up until taken. `barred` and `ported` ones call for cancelling resting orders."""
        notices, self.state.notices = self.state.notices, []
        return notices

    # Set-up

    def configure(
        self,
        now: int,
        rules: ClearingRules,
        listed: Parties,
        firms: Collection[str],
        former: Parties | None = None,
    ) -> Refusal | None:
        """Applies what changed since `former`. An exchange member in `firms` with no entry clears itself."""
        return parties.configure(self._at(now).state, rules, listed, firms, former)

    def enrol(self, now: int, entries: Parties) -> Refusal | None:
        """Adds or amends entries by command."""
        return parties.enrol(self._at(now).state, entries)

    def list_series(self, now: int, symbol: str, underlying: str, size: int, price: int) -> Refusal | None:
        """`price` stands until the first settlement. A known series is left as it is."""
        return positions.list_series(self._at(now).state, symbol, underlying, size, price)

    def set_prices(self, now: int, prices: Mapping[str, int]) -> Refusal | None:
        """The prices at which securities are valued and sold. Only those with a price can be deposited."""
        return runs.set_prices(self._at(now).state, prices)

    def set_failing(self, now: int, party: str, failing: bool) -> Refusal | None:
        """Stops or restarts automatic payments for a member, a firm or an account."""
        return parties.set_failing(self._at(now).state, party, failing)

    # Trading

    def account_key(self, firm: str, account: str | None) -> str:
        """The key of the account that a firm's order names in Account(1)."""
        return accounts.key_of(self.state, firm, account)

    def keys_of_client(self, key: str) -> list[str]:
        """Every account of this account's owner, which share one position limit."""
        account = self.state.accounts.get(key)
        return self.state.clients.get(account.client, [key]) if account else [key]

    def check_barred(self, firm: str, key: str) -> Refusal | None:
        return limits.refuse_barred(self.state, firm, key)

    def check_order(
        self, firm: str, key: str, series: str, buying: bool, contracts: int, resting: Mapping[str, int]
    ) -> Refusal | None:
        """`resting` is the client's other open contracts on that side, by series. Changes nothing."""
        return limits.check_order(self.state, firm, key, series, buying, contracts, resting)

    def novate(
        self, now: int, trade: int, series: str, price: int, contracts: int, buyer: str, seller: str
    ) -> Refusal | None:
        """Clears a trade between two account keys."""
        house = self._at(now)
        if refusal := positions.novate(self.state, trade, series, price, contracts, buyer, seller):
            return refusal
        close_outs.note_trade(house, series, price, contracts, buyer, seller)
        return None

    def check_unwind(self, trade: int) -> Refusal | None:
        return positions.refuse_unwind(self.state, trade)

    def unwind(self, now: int, trade: int) -> Refusal | None:
        """Takes a cancelled trade out. The next end of day gives back any variation paid on it."""
        return self._then_resume(positions.unwind(self._at(now).state, trade))

    def set_hedge(
        self, now: int, client: str, underlying: str, contracts: int, proven: bool
    ) -> Refusal | None:
        """Lets a client pass its limit by `contracts`; 0 rejects the hedge. Unproven, it lapses next day."""
        return limits.set_hedge(self._at(now), client, underlying, contracts, proven)

    # Settlement

    def end_day(
        self, now: int, day: date, prices: Mapping[str, int], closes: Mapping[str, int]
    ) -> Refusal | None:
        """Starts the run that marks, margins and calls, at the series' `prices` and the shares' `closes`."""
        return runs.end_day(self._at(now), day, prices, closes)

    def correct_price(self, now: int, series: str, price: int) -> Refusal | None:
        """Starts a run that amends the last settlement, or the final price before delivery."""
        return runs.correct_price(self._at(now), series, price)

    def expire(self, now: int, series: str, final_price: int) -> Refusal | None:
        """On the expiry date, or early by order. Delivery follows by itself on the next business day."""
        return self._then_resume(delivery.expire(self._at(now), series, final_price))

    def postpone_delivery(self, now: int, series: str, day: date) -> Refusal | None:
        return delivery.postpone(self._at(now), series, day)

    def settle_in_cash(self, now: int, series: str) -> Refusal | None:
        return delivery.settle_in_cash(self._at(now), series)

    def adjust(
        self, now: int, underlying: str, before: int, after: int, close: int, prices: Mapping[str, int]
    ) -> Refusal | None:
        """Every `before` shares become `after`, at `close`. A series not in `prices` moves by that ratio."""
        return self._then_resume(adjustments.adjust(self._at(now), underlying, before, after, close, prices))

    # Money

    def deposit(
        self, now: int, pot: str, holder: str, amount: int, symbol: str | None = None
    ) -> Refusal | None:
        """Cash, or `amount` shares of `symbol`, into one of the pots that `ledger` names."""
        return self._then_resume(collateral.deposit(self._at(now), pot, holder, amount, symbol))

    def withdraw(
        self, now: int, pot: str, holder: str, amount: int, symbol: str | None = None
    ) -> Refusal | None:
        return collateral.withdraw(self._at(now), pot, holder, amount, symbol)

    def draw_credit(self, now: int, member: str, amount: int, account: str | None = None) -> Refusal | None:
        """An authorized drawing (914), paid into an account that the member clears, or else into its fund."""
        return self._then_resume(collateral.draw_credit(self._at(now), member, amount, account))

    def repay_credit(self, now: int, member: str, amount: int) -> Refusal | None:
        return collateral.repay_credit(self._at(now), member, amount)

    # Reports

    def standing(self, key: str) -> Statement | None:
        """An account as it is now. Its last daily statement is `state.accounts[key].statement`."""
        account = self.state.accounts.get(key)
        return statements.draw_up(self.state, account) if account else None

    def member_statement(self, name: str) -> MemberStatement | None:
        member = self.state.members.get(name)
        return statements.of_member(self.state, member) if member else None

    def accounts_of(self, party: str) -> list[str]:
        """The keys of the accounts that a firm administers or a member clears."""
        return [
            key for key, account in self.state.accounts.items() if party in (account.firm, account.member)
        ]

    def has_positions(self, party: str) -> bool:
        held = (self.state.accounts[key].positions for key in self.accounts_of(party))
        return any(position.contracts for each in held for position in each.values())

    def _at(self, now: int) -> House:
        return schedule.catch_up(self._house, now)

    def _then_resume(self, refusal: Refusal | None) -> Refusal | None:
        return resume_unless(self._house, refusal)
