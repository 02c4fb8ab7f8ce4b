"""The orders that cases need in the books, and their fills (921)."""

from remate.clearing.facts import CloseOut
from remate.clearing.house import House
from remate.clearing.safety.record import Case
from remate.clearing.safety.runner import resume
from remate.clearing.state import State
from remate.engine.prices import show_price


def wanted(house: House) -> list[CloseOut]:
    orders = {
        (key, series): CloseOut(case.number, key, series, count > 0, abs(count))
        for case in house.declared_cases()
        if case.deferred_until is None
        for key, orders in case.orders.items()
        for series, count in orders.items()
    }
    return list(orders.values())


def is_wanted(state: State, order: CloseOut) -> bool:
    count = state.cases[order.case].orders.get(order.account, {}).get(order.series)
    return count == (order.contracts if order.buying else -order.contracts)


def note_trade(house: House, symbol: str, price: int, contracts: int, buyer: str, seller: str) -> None:
    finished = [
        _note_fill(house, case, key, symbol, bought, price)
        for case in house.declared_cases()
        for key, bought in ((buyer, contracts), (seller, -contracts))
    ]
    if any(finished):
        resume(house)


def _note_fill(house: House, case: Case, key: str, symbol: str, bought: int, price: int) -> bool:
    """Whether this trade was the last that the case was waiting for."""
    if symbol not in (orders := case.orders.get(key, {})):
        return False
    account, way = house.state.accounts[key], "bought" if bought > 0 else "sold"
    text = f"{key} {way} {abs(bought)} {symbol} at {show_price(price)}, in case {case.number}"
    house.notify("close-out", "921", key, text, account.firm, account.member)
    orders[symbol] -= bought
    if not orders[symbol]:
        del orders[symbol]
    if not orders:
        del case.orders[key]
    return not case.orders
