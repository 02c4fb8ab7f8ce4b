"""The passes over every account: the end of day, a corrected price and delivery."""

from collections.abc import Mapping
from datetime import date

from remate.clearing.daily import delivery, margin, statements
from remate.clearing.daily.calls import reassess_member, review_account
from remate.clearing.house import House, unknown
from remate.clearing.state import Run, State
from remate.engine.refusal import Refusal
from remate.engine.times import DAY


def refuse_prices(prices: Mapping[str, int]) -> Refusal | None:
    bad = next((symbol for symbol, price in prices.items() if price <= 0), None)
    return None if bad is None else Refusal("price", f"{bad} needs a price above zero", "MexDer IV.4")


def set_prices(state: State, prices: Mapping[str, int]) -> Refusal | None:
    if refusal := refuse_prices(prices):
        return refusal
    state.prices |= prices
    return None


def end_day(house: House, day: date, prices: Mapping[str, int], closes: Mapping[str, int]) -> Refusal | None:
    state = house.state
    live = {symbol: series for symbol, series in state.series.items() if series.delivery_due is None}
    if state.day and day <= state.day:
        return Refusal("settled", f"the days up to {state.day} are already settled", "MexDer IV.3")
    if refusal := refuse_prices(prices) or refuse_prices(closes):
        return refusal
    for symbol, series in live.items():
        if series.open_interest and symbol not in prices:
            return Refusal("price", f"{symbol} has open contracts and no settlement price", "MexDer IV.4")
    for symbol, series in live.items():
        series.prior = series.price
        margin.reprice(state, series, prices.get(symbol, series.price))
    state.day = day
    state.prices |= closes
    _forget(state)
    state.run = Run("end-of-day", list(state.accounts), house.call_deadline(day))
    return None


def correct_price(house: House, symbol: str, price: int) -> Refusal | None:
    state = house.state
    if symbol not in state.series:
        return unknown("symbol", symbol, "MexDer IV.4")
    if state.day is None:
        return Refusal("settled", "no day has been settled yet", "MexDer IV.4")
    if refusal := refuse_prices({symbol: price}):
        return refusal
    margin.reprice(state, state.series[symbol], price)
    state.run = Run("correction", list(state.accounts), house.call_deadline())
    return None


def start_delivery(house: House) -> None:
    state = house.state
    due = [
        s for s, series in state.series.items() if series.delivery_due and series.delivery_due <= state.now
    ]
    if due:
        state.run = Run("delivery", list(state.accounts), house.call_deadline(), due)


def continue_run(house: House, run: Run, most: int) -> None:
    state = house.state
    for key in run.accounts[run.cursor : run.cursor + most]:
        account = state.accounts[key]
        if run.kind == "delivery":
            delivery.deliver(house, account, run)
            continue
        margin.mark(state, account)
        margin.remargin(state, account)
        review_account(house, account, run.call_due)
        statements.issue(state, account, amends=run.kind == "correction")
    run.cursor += most
    if run.cursor >= len(run.accounts):
        for symbol in run.series:
            del state.series[symbol]
        for member in state.members.values():
            reassess_member(house, member, run.call_due)
        state.run = None


def _forget(state: State) -> None:
    state.trades = [*state.trades[-state.rules.keep_trade_days :], {}]
    oldest = state.now - state.rules.keep_case_days * DAY
    for case in [case for case in state.cases.values() if case.ended is not None and case.ended < oldest]:
        del state.cases[case.number]
