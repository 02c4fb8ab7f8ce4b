"""The clearing house as the exchange sees it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from typing import Final

from remate.clearing import accounts, parties, schedule
from remate.clearing.daily import adjustments, collateral, delivery, limits, positions, runs, statements
from remate.clearing.facts import CloseOut, MemberStatement, Notice, Statement
from remate.clearing.house import Calendar, House, unknown
from remate.clearing.safety import closing, conclusion, porting, staff
from remate.clearing.safety.runner import resume
from remate.clearing.settings import ClearingRules, Parties
from remate.clearing.state import Case, State
from remate.engine.refusal import Refusal

SLICE: Final = 100


class Clearing:
    """The same calls give the same `state`, which is all that there is to save, and is read freely.

    A method that takes `now` is a command. It first finishes whatever was due by then, a run in progress
    included, and then either returns a Refusal or takes effect. Prices and amounts are in 0.0001 peso.
    `by` names who decided, for the record.
    """

    def __init__(self, state: State, is_business_day: Calendar) -> None:
        self.state = state
        self._house = House(state, is_business_day)

    # Time and news

    @property
    def next_due(self) -> int | None:
        """When `advance` next has work. It stays in the past until a run is through."""
        return schedule.next_due(self.state)

    def advance(self, now: int, most: int = SLICE) -> bool:
        """Does one piece of what is due, of at most `most` accounts. False if nothing was due."""
        if (due := self.next_due) is None or due > max(now, self.state.now):
            return False
        schedule.work(self._house, due, most)
        return True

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
        self._at(now)
        if refusal := runs.refuse_prices(prices):
            return refusal
        self.state.prices |= prices
        return None

    def set_failing(self, now: int, party: str, failing: bool) -> Refusal | None:
        """Stops or restarts automatic payments for a member, a firm or an account."""
        if isinstance(found := parties.find_party(self._at(now).state, party), Refusal):
            return found
        for each in found:
            each.failing = failing
        return None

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
        sides = ((buyer, contracts), (seller, -contracts))
        filled = [
            closing.note_fill(house, case, key, series, count, price)
            for case in house.declared_cases()
            for key, count in sides
        ]
        if any(filled):
            resume(house)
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

    def transfer(self, now: int, key: str, member: str, firm: str | None = None) -> Refusal | None:
        """Moves a sound account, or its whole global account, to another member (919)."""
        return porting.transfer(self._at(now), key, member, firm)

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

    # Defaults. A declared case runs by itself until `state.cases[number].waiting` says what it needs.

    def close_outs(self) -> list[CloseOut]:
        """What is still to be traded. These orders skip `check_order`; their fills come by `novate`."""
        wanted = {
            (key, series): CloseOut(case.number, key, series, count > 0, abs(count))
            for case in self._house.declared_cases()
            if case.deferred_until is None
            for key, orders in case.orders.items()
            for series, count in orders.items()
        }
        return list(wanted.values())

    def still_wants(self, order: CloseOut) -> bool:
        wanted = self.state.cases[order.case].orders.get(order.account, {}).get(order.series)
        return wanted == (order.contracts if order.buying else -order.contracts)

    def note_limit(self, now: int, number: int, by: str, series: str, price: int) -> Refusal | None:
        """Puts on the record the limit that staff give a case's close-outs."""
        return self._in_case(
            now, number, lambda house, case: staff.note_limit(house, case, by, series, price)
        )

    def open_case(self, now: int, party: str, ground: str, cause: str) -> int | Refusal:
        """On a fraction of 922 or 922.01, such as "VII". A missed call opens its case by itself."""
        return staff.open_case(self._at(now), party, ground, cause)

    def dismiss(self, now: int, number: int, by: str) -> Refusal | None:
        return self._in_case(now, number, lambda house, case: staff.dismiss(house, case, by))

    def declare(
        self,
        now: int,
        number: int,
        by: str,
        commissioner: str | None = None,
        receiver: str | None = None,
        documents: Sequence[str] = (),
    ) -> Refusal | None:
        """Bars the defaulter and starts its sequence. `receiver` takes the clients who named no member."""
        return self._in_case(
            now, number, lambda h, c: staff.declare(h, c, by, commissioner, receiver, documents)
        )

    def appoint(self, now: int, number: int, by: str, commissioner: str) -> Refusal | None:
        return self._in_case(now, number, lambda house, case: staff.appoint(house, case, by, commissioner))

    def ratify(self, now: int, number: int, by: str, votes: int, seats: int) -> Refusal | None:
        return self._in_case(now, number, lambda house, case: staff.ratify(house, case, by, votes, seats))

    def decide(self, now: int, number: int, by: str, approved: bool, minute: str) -> Refusal | None:
        """Answers a case that waits for `credit-line` or `committee`."""
        return self._in_case(now, number, lambda house, case: staff.decide(house, case, by, approved, minute))

    def defer(self, now: int, number: int, until: int, reason: str) -> Refusal | None:
        """Holds the close-outs back (921). A time that has passed lets them go."""
        return self._in_case(now, number, lambda house, case: staff.defer(house, case, until, reason))

    def use_penalties(self, now: int, number: int, by: str) -> Refusal | None:
        return self._in_case(now, number, lambda house, case: staff.use_penalties(house, case, by))

    def conclude(self, now: int, number: int, by: str, revoked: bool = False) -> Refusal | None:
        """Ends a covered case: the surplus goes back (920), or, if `revoked`, all trade again (927)."""
        return self._in_case(now, number, lambda house, case: conclusion.conclude(house, case, by, revoked))

    def readmit(self, now: int, party: str) -> Refusal | None:
        return conclusion.readmit(self._at(now), party)

    def _at(self, now: int) -> House:
        while self.advance(now):
            pass
        self.state.now = max(self.state.now, now)
        return self._house

    def _then_resume(self, refusal: Refusal | None) -> Refusal | None:
        if not refusal:
            resume(self._house)
        return refusal

    def _in_case(self, now: int, number: int, act: Callable[[House, Case], Refusal | None]) -> Refusal | None:
        house = self._at(now)
        case = self.state.cases.get(number)
        return self._then_resume(act(house, case)) if case else unknown("case", number, "Asigna 904")
