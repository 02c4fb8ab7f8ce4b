"""Commands and reports in words."""

from remate.engine.orders.terms import PLAIN, ShortSale
from remate.engine.prices import show_price
from remate.engine.times import show_time
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.staff.table import VERBS
from remate.gateway.stored import records

SIDES = {"1": "buy", "2": "sell", "5": "sell short"}
STATUSES = {"0": "open", "1": "open", "2": "filled", "4": "cancelled", "8": "refused", "C": "expired"}
_SECRETS = {name.name for verb in VERBS.values() for name in verb.names if name.is_secret}


def price_in(message: Message, field: int) -> str:
    price = message.fixed(field)
    return show_price(price) if price else ""


def staff_terms(command: records.StaffCommand) -> str:
    """Its names and values, without the hash that stands for a password."""
    arguments = command.arguments.items()
    return " ".join(f"{name}={'(hidden)' if name in _SECRETS else value}" for name, value in arguments)


def reported_terms(report: Message) -> str:
    """As the report spells them, since those of a refused order need not be numbers that we can hold."""
    side, price = report.text(tag.SIDE), report.text(tag.PRICE)
    words = [SIDES.get(side, f"side {side}"), report.text(tag.ORDER_QTY), report.text(tag.SYMBOL)]
    return " ".join(filter(None, words)) + (f" at {price}" if price else "")


def short_account(short: ShortSale) -> str:
    return "client" if short.for_client else "own"


def conditions(order: records.Enter) -> str:
    terms = order.terms or PLAIN
    words = [
        terms.style.value,
        order.duration.value,
        f"until {show_time(terms.expires)}" if terms.expires > 0 else "",
        f"through {terms.last_day}" if terms.last_day else "",
        f"showing {terms.show}" if terms.show else "",
        f"offset {terms.offset} ticks" if terms.offset else "",
        f"short for {short_account(terms.short)} account" if terms.short else "",
        f"self-trade id {terms.self_trade_id}" if terms.self_trade_id else "",
        f"account {order.account}" if order.account else "",
    ]
    return ", ".join(filter(None, words))


def describe_request(request: records.Request) -> str:
    if isinstance(request, records.Enter):
        price = f" at {show_price(request.price)}" if request.price else ""
        order = f"{request.side.value} {request.quantity} {request.symbol}{price} ({conditions(request)})"
        return f"replace {request.former_id} with {order}" if isinstance(request, records.Replace) else order
    if isinstance(request, records.Cancel):
        return f"cancel {request.former_id}"
    if isinstance(request, records.CancelMany):
        side = f"{request.side.value} " if request.side else ""
        whose = "member" if request.whole_member else "link"
        return f"cancel the {whose}'s {side}orders in {request.symbol or 'all symbols'}"
    if isinstance(request, records.ReportTrade):
        legs = " and ".join(f"{leg.side.value} {leg.quantity} ({leg.client_id})" for leg in request.legs)
        other = f" with {request.counterparty}" if request.counterparty else ""
        return f"{request.kind.value}: {legs} {request.symbol} at {show_price(request.price)}{other}"
    if isinstance(request, records.ClaimStep):
        subject = f"trade {request.trade}" if request.trade else f"the trades of order {request.order}"
        return f"claim ({request.step}) on {subject}" + (f": {request.cause}" if request.cause else "")
    if isinstance(request, records.ExerciseNotice):
        return f"exercise {request.quantity} {request.symbol}"
    if isinstance(request, records.TurnedAway):
        return f"a request that reached no book: {request.code}"
    return repr(request)
