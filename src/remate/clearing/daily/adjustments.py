"""Corporate actions (MexDer VI). An adjustment moves no money: each position is rebased to its new value."""

from collections.abc import Mapping

from remate.clearing.daily.margin import reprice
from remate.clearing.daily.runs import refuse_prices
from remate.clearing.facts import MEMBERS
from remate.clearing.house import House
from remate.clearing.ledger import OUTSIDE
from remate.clearing.state import State
from remate.engine.prices import divide, show_price
from remate.engine.refusal import Refusal


def adjust(
    house: House, underlying: str, before: int, after: int, close: int, prices: Mapping[str, int]
) -> Refusal | None:
    state = house.state
    if before <= 0 or after <= 0:
        return Refusal("adjustment", "the shares before and after must be above zero", "MexDer VI.2")
    if refusal := refuse_prices({**prices, underlying: close}):
        return refusal
    multiple = 1 if after % before else after // before
    sizes = {
        symbol: divide(series.size * after, before * multiple)
        for symbol, series in state.series.items()
        # An expired series that settles in cash has no shares left to adjust.
        if series.underlying == underlying and not (series.in_cash and series.delivery_due)
    }
    for symbol, size in sizes.items():
        if not size:
            why = f"a contract of {symbol} would hold no shares; expire it early and settle it in cash"
            return Refusal("adjustment", why, "MexDer VI.2")
    for symbol, size in sizes.items():
        implied = max(1, divide(state.series[symbol].price * before, after))
        _adjust_series(house, symbol, multiple, size, prices.get(symbol, implied))
    _adjust_holdings(state, underlying, before, after)
    state.prices[underlying] = close
    return None


def _adjust_series(house: House, symbol: str, multiple: int, size: int, price: int) -> None:
    state = house.state
    series = state.series[symbol]
    old_value, series.size = series.value, size
    reprice(state, series, price)
    series.open_interest *= multiple
    positions = [
        account.positions[symbol] for account in state.accounts.values() if symbol in account.positions
    ]
    trades = [trade for day in state.trades for trade in day.values() if trade.series == symbol]
    for group in (positions, trades):
        for held in group:
            held.cost += held.contracts * (multiple * series.value - old_value)
            held.contracts *= multiple
    text = f"each contract of {symbol} becomes {multiple} of {size} shares, at {show_price(price)}"
    house.notify("adjustment", "MexDer VI.2", symbol, text, MEMBERS)


def _adjust_holdings(state: State, symbol: str, before: int, after: int) -> None:
    for name, holding in list(state.ledger.shares.items()):
        if name != OUTSIDE and (count := holding.get(symbol)):
            state.ledger.move_shares(OUTSIDE, name, symbol, count * after // before - count)
