"""Keeps in the books the orders that close a defaulter's positions (Asigna 921)."""

from typing import Final

from remate.clearing.facade import Clearing
from remate.clearing.facts import CloseOut
from remate.config.settings import HOUSE_LINK, LinkSettings
from remate.engine.day import phases
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders import entry
from remate.engine.orders.order import Duration, Order, Side
from remate.engine.prices import MAX_PRICE, MAX_QUANTITY, WHOLE, to_parts
from remate.gateway.directory import Directory
from remate.gateway.orders.blotter import Blotter

_WITHDRAWN: Final = "close-out: the case no longer needs this order (Asigna 921)"


class CloseOuts:
    """They belong to a link that nobody can log on to, so no member can cancel them."""

    def __init__(self, market: Market, directory: Directory) -> None:
        self.exchange = ""  # the exchange's CompID
        self._market = market
        self._directory = directory

    def orders(self) -> list[Order]:
        blotter = self._directory.blotters.get(HOUSE_LINK)
        return [] if blotter is None else blotter.open_orders()

    def work(self, clearing: Clearing) -> None:
        """Withdraws the orders that are no longer wanted, and enters those that the phase allows."""
        missing = {(wanted.account, wanted.series): wanted for wanted in clearing.safety_net.close_outs()}
        stale = []
        for order in self.orders():
            found = missing.get((order.account, order.symbol))
            if found and (found.buying, _size(found)) == (order.side is Side.BUY, order.left):
                del missing[order.account, order.symbol]
            else:
                stale.append(order)
        entry.withdraw(self._market, stale, _WITHDRAWN)
        self._enter_all(clearing, list(missing.values()))

    def _enter_all(self, clearing: Clearing, missing: list[CloseOut]) -> None:
        totals: dict[tuple[str, bool], int] = {}
        for wanted in missing:
            side = (wanted.series, wanted.buying)
            totals[side] = totals.get(side, 0) + _size(wanted)
        for wanted in sorted(missing, key=lambda each: totals[each.series, each.buying]):
            # Close-outs that offset one another meet at the reference price, so that neither side gains.
            is_offset = (
                totals.get((wanted.series, not wanted.buying), 0) >= totals[wanted.series, wanted.buying]
            )
            reach = 0 if is_offset else to_parts(clearing.state.rules.close_out_percent)
            instrument = self._market.instruments[wanted.series]
            self._enter(clearing, wanted, _limit(instrument, reach if wanted.buying else -reach))

    def reprice(self, clearing: Clearing, case: int, symbol: str, price: int) -> None:
        """Enters a case's orders in one series again at this limit."""
        chosen = [
            each for each in clearing.safety_net.close_outs() if (each.case, each.series) == (case, symbol)
        ]
        accounts = {wanted.account for wanted in chosen}
        former = [order for order in self.orders() if order.symbol == symbol and order.account in accounts]
        entry.withdraw(self._market, former, "close-out: the order takes a new limit (Asigna 921)")
        for wanted in chosen:
            self._enter(clearing, wanted, price)

    def _enter(self, clearing: Clearing, wanted: CloseOut, price: int) -> None:
        market, instrument = self._market, self._market.instruments[wanted.series]
        # An earlier order's fills may have taken the case further.
        if not instrument.allowed & phases.LIMIT or not clearing.safety_net.still_wants(wanted):
            return
        blotter, side = self._blotter(), Side.BUY if wanted.buying else Side.SELL
        client_id = f"case-{wanted.case}-{market.tape.orders + 1}"
        order = Order(
            blotter.owner,
            client_id,
            wanted.account,
            wanted.series,
            side,
            _size(wanted),
            price,
            Duration.DAY,
            None,
        )
        entry.enter(market, instrument, order)
        blotter.spend(client_id, order)

    def _blotter(self) -> Blotter:
        directory = self._directory
        if HOUSE_LINK not in directory.links:
            directory.put_link(self.exchange, LinkSettings(HOUSE_LINK, HOUSE_LINK)).is_listed = False
        return directory.blotters[HOUSE_LINK]


def _size(wanted: CloseOut) -> int:
    return min(wanted.contracts, MAX_QUANTITY)


def _limit(series: Instrument, parts: int) -> int:
    return min(series.grid.nearest(max(series.figures.reference * (WHOLE + parts), 1), WHOLE), MAX_PRICE)
