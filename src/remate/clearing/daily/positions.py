"""Novation: the clearing house becomes the other side of both parties to a trade."""

from remate.clearing.accounts import open_account
from remate.clearing.daily.margin import contract_value, reprice
from remate.clearing.house import unknown
from remate.clearing.state import Account, Position, Series, State, Trade
from remate.engine.refusal import Refusal


def list_series(state: State, symbol: str, underlying: str, size: int, price: int) -> Refusal | None:
    if size <= 0 or price <= 0:
        return Refusal("series", f"{symbol} needs a size and a price above zero", "MexDer I.2")
    if symbol not in state.series:
        series = state.series[symbol] = Series(underlying, size)
        reprice(state, series, price)
    return None


def refuse_series(state: State, symbol: str) -> Refusal | None:
    if not (series := state.series.get(symbol)):
        return unknown("symbol", symbol, "MexDer I.3")
    if series.delivery_due is not None:
        return Refusal("phase", f"{symbol} has expired", "MexDer III.4")
    return None


def novate(
    state: State, number: int, symbol: str, price: int, contracts: int, buyer: str, seller: str
) -> Refusal | None:
    if refusal := refuse_series(state, symbol):
        return refusal
    if price <= 0 or contracts <= 0:
        return Refusal("trade", "a trade needs a price and contracts above zero", "MexDer II.2")
    if any(number in day for day in state.trades):
        return Refusal("duplicate", f"trade {number} is already cleared", "MexDer IV.3")
    for key in (buyer, seller):
        # The order passed the stricter check when it came in, and its fill stands whatever changed since.
        if "/" not in key or key.partition("/")[0] not in state.firms:
            return unknown("account", key)
    trade = Trade(
        symbol, contracts, contracts * contract_value(price, state.series[symbol].size), buyer, seller
    )
    state.trades[-1][number] = trade
    book_trade(state, trade, 1)
    return None


def refuse_unwind(state: State, number: int) -> Refusal | None:
    day = next((day for day in state.trades if number in day), None)
    if day is None:
        why = f"trade {number} was not cleared in the last {state.rules.keep_trade_days} days, or is unwound"
        return Refusal("unknown-trade", why, "5.085.01")
    if day[number].series not in state.series:
        return Refusal("delivered", f"{day[number].series} has been settled for good", "MexDer IV.2")
    return None


def unwind(state: State, number: int) -> Refusal | None:
    """The trade is reversed at its own price, so the next marking gives back all variation paid on it."""
    if refusal := refuse_unwind(state, number):
        return refusal
    book_trade(state, next(day.pop(number) for day in state.trades if number in day), -1)
    return None


def book_trade(state: State, trade: Trade, direction: int) -> None:
    for key, sign in ((trade.buyer, direction), (trade.seller, -direction)):
        change(state, open_account(state, key), trade.series, sign * trade.contracts, sign * trade.cost)


def change(state: State, account: Account, symbol: str, contracts: int, cost: int) -> None:
    position = account.positions.setdefault(symbol, Position())
    long_before = max(0, position.contracts)
    position.contracts += contracts
    position.cost += cost
    state.series[symbol].open_interest += max(0, position.contracts) - long_before
