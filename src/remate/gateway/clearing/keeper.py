"""The clearing house within the exchange's state. It hears the market, and acts on it only in `attend`."""

from datetime import date
from typing import Final

from remate.clearing.facade import Clearing
from remate.clearing.facts import Notice
from remate.clearing.state import State
from remate.config.settings import Settings
from remate.engine.after.news import Addressed, Adjusted, TradeCancelled
from remate.engine.day.calendar import is_business_day
from remate.engine.day.clock import advance
from remate.engine.events import Audience, Event, OrderEvent, Traded
from remate.engine.futures.events import FuturesDayEnded, SeriesListed
from remate.engine.market import Market
from remate.engine.orders import entry
from remate.engine.orders.order import Order, Side
from remate.engine.refusal import Refusal
from remate.engine.times import NEVER
from remate.gateway.clearing import series
from remate.gateway.clearing.close_outs import CloseOuts
from remate.gateway.clearing.events import StatementsIssued
from remate.gateway.clearing.resting import Resting, key_of
from remate.gateway.clearing.routing import route
from remate.gateway.directory import Directory

# Accounts in one piece of work. A replay depends on it.
SLICE: Final = 400
_PORTED: Final = "ported: the account has moved to another member or firm (Asigna 918)"


class Keeper(Audience):
    def __init__(self, market: Market, directory: Directory) -> None:
        self._market = market
        self._directory = directory
        self.clearing = Clearing(State(), self._is_business_day)
        self.resting = Resting()
        self.close_outs = CloseOuts(market, directory)
        # These two are all that the cash market's path reads.
        self.next_due = NEVER
        self.is_stirred = False

    def restore(self, saved: State, settings: Settings) -> None:
        """Call once the books are back."""
        self.clearing = Clearing(saved, self._is_business_day)
        self.close_outs.exchange = settings.exchange.comp_id
        for instrument in self._market.instruments.values():
            for order in instrument.orders() if instrument.underlying is not None else []:
                self.resting.follow(order)
        self._take_stock()

    def configure(self, settings: Settings, former: Settings) -> None:
        now, clearing, firms = self.catch_up(), self.clearing, self._directory.members
        self.close_outs.exchange = settings.exchange.comp_id
        self._insist(clearing.configure(now, settings.clearing, settings.parties, firms, former.parties))
        clearing.set_prices(now, series.closes(self._market) | clearing.state.prices)

    def check(self, order: Order, former: Order | None = None) -> Refusal | None:
        """Judges a futures order, or what `former` is to become."""
        firm, buying = order.owner.member, order.side is Side.BUY
        key = self.clearing.account_key(firm, order.account)
        if former is not None and order.left <= former.left and key == key_of(former):
            return None
        resting = self.resting.of(self.clearing.keys_of_client(key), buying, former)
        return self.clearing.check_order(firm, key, order.symbol, buying, order.left, resting)

    def hear(self, event: Event) -> None:
        if isinstance(event, OrderEvent):
            self.resting.follow(event.order)
        else:
            self._insist(self._clear(event, self.catch_up()))
        self._take_stock()

    def catch_up(self) -> int:
        """Finishes what is due, as a command must first. Returns the time to give that command."""
        now = self._market.tape.now
        while self._do_slice(now):
            pass
        return now

    def pass_time(self, time: int, in_slices: bool) -> None:
        """Does all that falls due, the market's and its own, in order; or of its own just one slice."""
        market, agenda = self._market, self._market.agenda
        if in_slices:
            advance(market, time)
            self._do_slice(time)
            self.attend()
        while not in_slices and (due := min(agenda.next_due, self.next_due)) <= time:
            is_own = self.next_due < agenda.next_due
            advance(market, max(due, market.tape.now))
            if is_own:
                self._do_slice(market.tape.now)
            self.attend()

    def follow_corrections(self) -> None:
        """Call after a command that may have changed a settlement price."""
        while (found := series.find_corrected(self.clearing, self._market)) is not None:
            self.clearing.correct_price(self.catch_up(), found.symbol, found.figures.close)
            self.catch_up()

    def attend(self) -> None:
        """Sends out the notices and works the close-outs, until neither gives rise to more."""
        house = self.clearing.state
        while True:
            notices, trades = self.clearing.take_notices(), self._market.tape.trades
            if notices:
                route(self._market, self._directory, house, notices)
                self._cancel_barred(notices)
            if house.run is None and (house.declared or self.close_outs.orders()):
                self.close_outs.work(self.clearing)
            if not house.notices and trades == self._market.tape.trades:
                break
        self._take_stock()
        self.is_stirred = False

    def _clear(self, event: Event, now: int) -> Refusal | None:
        clearing, market = self.clearing, self._market
        if isinstance(event, Traded):
            self.resting.follow(event.buy)
            self.resting.follow(event.sell)
            buyer, seller = key_of(event.buy), key_of(event.sell)
            return clearing.novate(
                now, event.number, event.symbol, event.price, event.quantity, buyer, seller
            )
        if isinstance(event, TradeCancelled):
            return clearing.unwind(now, event.trade.number)
        if isinstance(event, SeriesListed):
            return series.list_series(clearing, now, market.instruments[event.symbol])
        if isinstance(event, Adjusted):
            return series.adjust(clearing, market, event)
        return series.end_day(clearing, market) if isinstance(event, FuturesDayEnded) else None

    def _do_slice(self, now: int) -> bool:
        house, run = self.clearing.state, self.clearing.state.run
        keys = run.accounts[run.cursor : run.cursor + SLICE] if run and run.kind != "delivery" else []
        has_worked = self.clearing.advance(now, SLICE)
        if keys:
            self._market.tape.audience.hear(StatementsIssued([house.accounts[key] for key in keys]))
        return has_worked

    def _cancel_barred(self, notices: list[Notice]) -> None:
        if all(notice.kind not in ("barred", "ported", "default") for notice in notices):
            return
        ported = {notice.about for notice in notices if notice.kind == "ported"}
        going: dict[str, list[Order]] = {}
        for order in sorted(self.resting.counted, key=lambda each: each.id):
            key = key_of(order)
            reason = _PORTED if key in ported else self.clearing.check_barred(order.owner.member, key)
            if reason is not None:
                going.setdefault(str(reason), []).append(order)
        for why, orders in going.items():
            entry.withdraw(self._market, [order for order in orders if order.left], why)

    def _insist(self, refusal: Refusal | None) -> None:
        """What the market has done stands, so staff must hear if clearing could not follow it."""
        if refusal is not None:
            self._market.tape.audience.hear(Addressed("staff", "Not cleared", [str(refusal)]))

    def _take_stock(self) -> None:
        house, due = self.clearing.state, self.clearing.next_due
        self.next_due = NEVER if due is None else due
        self.is_stirred = bool(house.notices or house.declared)

    def _is_business_day(self, day: date) -> bool:
        return is_business_day(self._market.rules, day)
