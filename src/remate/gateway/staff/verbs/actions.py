"""Corporate actions (5.076 to 5.085)."""

from datetime import date
from typing import Final, cast, get_args

from remate.config.reference.listings import parse_listing
from remate.engine.after import actions
from remate.engine.after.files import Action, ActionKind, Coupon
from remate.engine.day.calendar import add_business_days
from remate.engine.prices import MAX_PRICE
from remate.gateway.staff.verb import YES_NO, Answer, Name, Values, Verb, refuse_if
from remate.gateway.state import State

_DATES: Final = ("ex-date", "exercise-date", "notice-date")


def describe_action(action: Action) -> Answer:
    return {
        "action": action.number,
        "symbol": action.symbol,
        "what": actions.describe(action),
        "ex_date": action.ex_date.isoformat(),
        "coupon": None if action.coupon is None else action.coupon.symbol,
    }


def _ex_date(state: State, values: Values, kind: str) -> date:
    rules = state.market.rules
    if sum(values.has(name) for name in _DATES) != 1:
        values.refuse("bad-value", f"give one of {', '.join(_DATES)}")
    if values.has("exercise-date"):  # 5.079
        return add_business_days(rules, values.day("exercise-date"), -rules.cancellation.settlement_days)
    if values.has("notice-date") and kind != "subscription":
        values.refuse("bad-value", "only a subscription's ex-date follows from a notice-date")
    return (
        add_business_days(rules, values.day("notice-date"), 2)
        if values.has("notice-date")
        else values.day("ex-date")
    )


def _price(values: Values, name: str) -> int:
    price = values.pesos(name) if values.has(name) else 0
    return price if price <= MAX_PRICE else values.refuse("bad-value", f"{name} is too large")


def _coupon(values: Values) -> Coupon | None:
    if not any(values.has(name) for name in ("coupon", "coupon-price", "coupon-until")):
        return None
    if not values.has("coupon-until") or values.text("kind") == "cash-dividend":
        values.refuse("bad-value", "a coupon needs coupon-until, and an action that adjusts the price")
    try:
        symbol = parse_listing({"symbol": values.text("coupon"), "kind": "coupon", "close": "1"}).symbol
    except ValueError as error:
        values.refuse("bad-value", f"coupon: {error}")
    return Coupon(symbol, _price(values, "coupon-price"), values.day("coupon-until"))


def _corporate_action(state: State, values: Values) -> Answer:
    market, kind, instrument = state.market, cast(ActionKind, values.text("kind")), values.instrument()
    has_ratio = kind in actions.ADDING + actions.SWAPPING
    has_price = kind == "subscription" or not has_ratio
    if (values.has("held"), values.has("new"), values.has("price")) != (has_ratio, has_ratio, has_price):
        needs = ", ".join(["held", "new"] * has_ratio + ["price"] * has_price)
        values.refuse("bad-value", f"of held, new and price, a {kind} takes {needs}")
    held, new = [values.integer(name, 1, 10**12) if has_ratio else 0 for name in ("held", "new")]
    terms = (held, new, _price(values, "price"), _ex_date(state, values, kind), _coupon(values))
    action = Action(market.day.files.numbers + 1, instrument.symbol, kind, *terms)
    refuse_if(actions.check(market, action))
    if not values.flag("dry-run"):
        market.day.files.next_number()
        actions.record(market, action)
    return describe_action(action)


def _withdraw_action(state: State, values: Values) -> Answer:
    number = values.integer("action", 1, 10**15)
    for action in state.market.day.files.actions:
        if action.number == number:
            actions.withdraw(state.market, action)
            return describe_action(action)
    return values.refuse("unknown-action", f"no pending action has the number {number}")


VERBS: Final[list[Verb]] = [
    Verb(
        "corporate-action",
        "Record an action. On its ex-date, which may be today, it adjusts the price and cancels orders.",
        "5.078",
        _corporate_action,
        [
            Name("symbol", "a listed symbol"),
            Name("kind", "the event", None, get_args(ActionKind)),
            Name("held", "for this many shares held", ""),
            Name("new", "this many new ones", ""),
            Name("price", "what a subscribed share costs, or the value handed out per share", ""),
            Name("ex-date", "the first day at the adjusted price", ""),
            Name("exercise-date", "or the first day of exercise, from which the ex-date follows (5.079)", ""),
            Name("notice-date", "or the day that a subscription's notice came (5.080)", ""),
            Name("coupon", "a symbol under which the right trades from the ex-date", ""),
            Name("coupon-price", "its opening price; what the share loses if left out", ""),
            Name("coupon-until", "its last day", ""),
            Name("dry-run", "yes to check it, and change nothing", "no", YES_NO),
        ],
        is_grave=True,
    ),
    Verb(
        "withdraw-action",
        "Take back an action before its ex-date.",
        "5.082",
        _withdraw_action,
        [Name("action", "its number, from `show what=actions`")],
    ),
]
