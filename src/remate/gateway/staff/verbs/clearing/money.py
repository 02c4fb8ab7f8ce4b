"""Money in and out of the clearing house."""

from typing import Final

from remate.clearing import ledger
from remate.clearing.accounts import whole_key
from remate.engine.prices import MAX_QUANTITY, show_price
from remate.gateway.clearing.series import closes
from remate.gateway.staff.verb import Answer, Name, Values, Verb, refuse_if
from remate.gateway.staff.verbs.clearing import views
from remate.gateway.staff.verbs.clearing.parties import CLEARING_MEMBER
from remate.gateway.state import State

_POTS: Final = (ledger.COLLATERAL, *ledger.MEMBER_POTS, ledger.CAPITAL, "penalties")
_MOVEMENT: Final = [
    Name("holder", f"an account as FIRM/name, a clearing member, a firm, or {ledger.HOUSE}"),
    Name("pot", "an account has collateral, and a firm capital", ledger.COLLATERAL, _POTS),
    Name("amount", "in pesos", ""),
    Name("symbol", "or a security", ""),
    Name("shares", "and how many of it", ""),
]
_AMOUNT: Final = Name("amount", "in pesos")


def _read_movement(values: Values) -> tuple[str, str, int, str | None]:
    pot, holder = values.text("pot"), values.text("holder")
    if pot == ledger.COLLATERAL:
        holder = whole_key(holder)
    if values.has("amount") == values.has("symbol") or values.has("symbol") != values.has("shares"):
        values.refuse("bad-value", "give amount, or else symbol and shares")
    if values.has("amount"):
        return pot, holder, values.pesos("amount"), None
    return pot, holder, values.integer("shares", 1, MAX_QUANTITY), values.symbol()


def _describe_pot(state: State, pot: str, holder: str) -> Answer:
    books, name = state.keeper.clearing.state.ledger, ledger.book(pot, holder)
    cash, shares = show_price(books.balance(name)), dict(books.holding(name))
    return {"holder": holder, "pot": pot, "cash": cash, "shares": shares}


def _deposit(state: State, values: Values) -> Answer:
    pot, holder, amount, symbol = _read_movement(values)
    clearing, now = state.keeper.clearing, state.keeper.catch_up()
    if symbol and symbol not in clearing.state.prices:
        price = closes(state.market).get(symbol) or values.refuse(
            "pot", f"{symbol} is not taken as collateral"
        )
        clearing.set_prices(now, {symbol: price})
    refuse_if(clearing.deposit(now, pot, holder, amount, symbol))
    return _describe_pot(state, pot, holder)


def _withdraw(state: State, values: Values) -> Answer:
    pot, holder, amount, symbol = _read_movement(values)
    refuse_if(state.keeper.clearing.withdraw(state.keeper.catch_up(), pot, holder, amount, symbol))
    return _describe_pot(state, pot, holder)


def _draw_credit(state: State, values: Values) -> Answer:
    member, amount = values.text("clearing-member"), values.pesos("amount")
    account = views.read_account(values) if values.has("account") else None
    refuse_if(state.keeper.clearing.draw_credit(state.keeper.catch_up(), member, amount, account))
    return views.describe_member(state, member)


def _repay_credit(state: State, values: Values) -> Answer:
    member, amount = values.text("clearing-member"), values.pesos("amount")
    refuse_if(state.keeper.clearing.repay_credit(state.keeper.catch_up(), member, amount))
    return views.describe_member(state, member)


VERBS: Final[list[Verb]] = [
    Verb(
        "deposit",
        "Record cash or securities received. They meet any call.",
        "MexDer IV.3",
        _deposit,
        _MOVEMENT,
    ),
    Verb(
        "withdraw",
        "Pay out cash or securities that are free.",
        "MexDer IV.3",
        _withdraw,
        _MOVEMENT,
        is_grave=True,
    ),
    Verb(
        "draw-credit",
        "Authorize a drawing on a clearing member's credit line.",
        "Asigna 914",
        _draw_credit,
        [
            CLEARING_MEMBER,
            _AMOUNT,
            Name("account", "the account that it pays; the member's fund if left out", ""),
        ],
        is_grave=True,
    ),
    Verb(
        "repay-credit",
        "Record a repayment of credit.",
        "Asigna 914",
        _repay_credit,
        [CLEARING_MEMBER, _AMOUNT],
    ),
]
