"""Expiry, and delivery against payment (MexDer IV.2, VI.2, VII.2). Positions stay, margined, until then."""

from datetime import date

from remate.clearing.accounts import pays_automatically
from remate.clearing.daily import margin
from remate.clearing.daily.calls import review_account
from remate.clearing.daily.positions import change, refuse_series
from remate.clearing.facts import MEMBERS
from remate.clearing.house import House, unknown
from remate.clearing.ledger import COLLATERAL, DELIVERY, DUE, OUTSIDE, PENALTIES, book
from remate.clearing.money import nearest, percent_of
from remate.clearing.safety import cases
from remate.clearing.state import Account, Run, Series
from remate.engine.prices import show_price
from remate.engine.refusal import Refusal
from remate.engine.times import at, show_time


def expire(house: House, symbol: str, final_price: int) -> Refusal | None:
    if refusal := refuse_series(house.state, symbol):
        return refusal
    if final_price <= 0:
        return Refusal("price", "the final price must be above zero", "MexDer IV.5")
    series = house.state.series[symbol]
    series.prior = series.price
    margin.reprice(house.state, series, final_price)
    due = at(house.business_day(1), house.state.rules.delivery_time)
    _schedule(house, symbol, due, f"expired at {show_price(final_price)}", "MexDer IV.2")
    return None


def postpone(house: House, symbol: str, day: date) -> Refusal | None:
    if not (series := house.state.series.get(symbol)):
        return unknown("symbol", symbol, "MexDer VII.2")
    due = at(day, house.state.rules.delivery_time)
    if series.delivery_due is None:
        why = f"{symbol} has not expired"
    elif due <= series.delivery_due:
        why = f"{symbol} is due at {show_time(series.delivery_due)}; give a later day"
    elif not house.is_business_day(day):
        why = f"{day} is not a business day"
    else:
        _schedule(house, symbol, due, "is postponed", "MexDer VII.2")
        return None
    return Refusal("delivery", why, "MexDer VII.2")


def settle_in_cash(house: House, symbol: str) -> Refusal | None:
    if not (series := house.state.series.get(symbol)):
        return unknown("symbol", symbol, "MexDer VII.2")
    series.in_cash = True
    house.notify("delivery", "MexDer VII.2", symbol, f"{symbol} will be settled in cash", MEMBERS)
    return None


def deliver(house: House, account: Account, run: Run) -> None:
    state = house.state
    if not (symbols := [symbol for symbol in run.series if symbol in account.positions]):
        return
    for symbol in symbols:
        series, position = state.series[symbol], account.positions[symbol]
        contracts = position.contracts
        margin.mark_position(state, account, symbol)
        change(state, account, symbol, -contracts, -position.cost)
        if contracts and not series.in_cash:
            _exchange(house, account, symbol, series, contracts)
    margin.remargin(state, account)
    # A failed delivery is for staff to judge, even if the account could pay for it.
    if not account.case:
        review_account(house, account, run.call_due)


def _schedule(house: House, symbol: str, due: int, what: str, article: str) -> None:
    series = house.state.series[symbol]
    series.delivery_due = due
    house.set_timer(due, "delivery", symbol)
    if series.open_interest:
        text = f"{symbol} {what}; {series.open_interest} contracts settle by {show_time(due)}"
        house.notify("delivery", article, symbol, text, MEMBERS)


def _exchange(house: House, account: Account, symbol: str, series: Series, contracts: int) -> None:
    """The house performs to each side whatever the other does, and keeps hold of what a failing side gets."""
    ledger, share = house.ledger, series.underlying
    amount, shares = contracts * series.value, contracts * series.size
    name, owed = book(COLLATERAL, account.key), book(DUE, account.key)
    if pays_automatically(house.state, account) and not account.held:
        name = owed = OUTSIDE
    elif contracts > 0 and (missing := amount - margin.cash_after_dues(house.state, account)) > 0:
        _fail(house, account, f"pay for {shares} shares of {share} on {symbol}", min(amount, missing))
    elif contracts < 0 and (missing := -shares - ledger.holding(name).get(share, 0)) > 0:
        cost = nearest(missing * house.state.prices.get(share, series.price))
        ledger.move(owed, OUTSIDE, cost)
        ledger.move_shares(OUTSIDE, name, share, missing)
        _fail(house, account, f"deliver {missing} shares of {share} on {symbol}", cost)
    ledger.move(owed, DELIVERY, amount)
    ledger.move_shares(DELIVERY, name, share, shares)


def _fail(house: House, account: Account, what: str, amount: int) -> None:
    penalty = percent_of(amount, house.state.rules.delivery_penalty_percent)
    house.ledger.move(book(DUE, account.key), PENALTIES, penalty)
    if not account.held:
        cases.miss(
            house, book(COLLATERAL, account.key), f"{account.key} did not {what}", amount, house.state.now
        )
