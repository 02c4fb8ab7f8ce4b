"""NewOrderCross (s): a trade that its member brings ready-made, or one side of a two-member block."""

from typing import Final

from remate.engine.events import TradeKind
from remate.engine.orders.order import Side
from remate.engine.orders.reported.table import PROCEDURES
from remate.engine.prices import PESO
from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.orders import intake
from remate.gateway.orders.codes import SIDES
from remate.gateway.orders.terms import read_short_sale
from remate.gateway.session.rejects import reject_business
from remate.gateway.stored.records import Leg, ReportTrade
from remate.gateway.venue import Venue
from remate.gateway.visit import Visit

_KINDS: Final = {kind.value: kind for kind in PROCEDURES} | {"": TradeKind.CROSS}


def report_trade(visit: Visit, caller: Caller, message: Message) -> None:
    venue, sides = visit.venue, message.entries(tag.SIDE)
    ids = [side.text(tag.CL_ORD_ID) for side in sides]
    if not 1 <= len(sides) <= 2 or not all(ids):
        sentence = "a cross has one or two sides, each with its ClOrdID(11)"
        reject_business(caller.link, message, 5, Refusal("missing-field", sentence, _article(message)))
        return
    if all(intake.is_repeat(caller, message, client_id) for client_id in ids):
        return
    request = _check_ids(venue, caller, ids) or _read(venue, caller, message, sides)
    outcome = request if isinstance(request, Refusal) else venue.submit(request)
    if isinstance(outcome, Refusal):
        for side, client_id in zip(sides, ids, strict=True):
            intake.spend_id(venue, caller, client_id, outcome)
            venue.reporter.refuse_leg(caller.link, message, side, outcome)


def _article(message: Message) -> str:
    return PROCEDURES[_KINDS.get(message.text(tag.TRADE_KIND), TradeKind.CROSS)].article


def _check_ids(venue: Venue, caller: Caller, ids: list[str]) -> Refusal | None:
    if not caller.link.throttle.admits(venue.post.steady):
        return intake.over_rate(caller.link)
    if len(set(ids)) < len(ids):
        return Refusal("duplicate", "each leg needs a ClOrdID of its own", "5.031")
    return intake.check_id(caller, ids[0]) or intake.check_id(caller, ids[-1])


def _read(venue: Venue, caller: Caller, message: Message, sides: list[Message]) -> ReportTrade | Refusal:
    symbol, price = message.text(tag.SYMBOL), message.fixed(tag.PRICE)
    kind, article = _KINDS.get(message.text(tag.TRADE_KIND)), _article(message)
    if symbol not in venue.state.market.instruments:
        return intake.unknown_symbol(symbol)
    if kind is None:
        kinds = ", ".join(filter(None, _KINDS))
        return Refusal("unsupported", f"tag {tag.TRADE_KIND} may be {kinds}", article)
    if price is None or message.text(tag.ORD_TYPE) != "2":
        return Refusal("missing-field", "a cross needs OrdType(40)=2 and a Price(44)", article)
    legs = []
    for side in sides:
        leg = _read_leg(side)
        if isinstance(leg, Refusal):
            return leg
        legs.append(leg)
    cross_id, other = message.text(tag.CROSS_ID), message.text(tag.COUNTERPARTY)
    refusal = (
        intake.check_price(price)
        or intake.check_length(cross_id)
        or _check_legs(venue, caller, kind, legs, other)
    )
    start, end = message.time(tag.PERIOD_START), message.time(tag.PERIOD_END)
    if (start is None and message.text(tag.PERIOD_START)) or (not end and message.text(tag.PERIOD_END)):
        return Refusal(
            "exception", f"tags {tag.PERIOD_START} and {tag.PERIOD_END} are UTC timestamps", "5.054"
        )
    link = caller.link.comp_id
    return refusal or ReportTrade(
        link, caller.name, cross_id, kind, symbol, price, legs, other, start or 0, end or 0
    )


def _read_leg(side: Message) -> Leg | Refusal:
    way, shares, account = SIDES.get(side.text(tag.SIDE)), side.fixed(tag.ORDER_QTY), side.text(tag.ACCOUNT)
    if way is None:
        return intake.WRONG_SIDE
    refusal = intake.check_quantity(shares) or intake.check_length(account)
    return refusal or Leg(
        side.text(tag.CL_ORD_ID), way, (shares or 0) // PESO, account, read_short_sale(side)
    )


def _check_legs(venue: Venue, caller: Caller, kind: TradeKind, legs: list[Leg], other: str) -> Refusal | None:
    if len(legs) == 2 and not other:
        is_pair = {leg.side for leg in legs} == set(Side) and legs[0].quantity == legs[1].quantity
        sentence = "a cross is one buy and one sale of one quantity"
        return None if is_pair else Refusal("legs", sentence, PROCEDURES[kind].article)
    if len(legs) == 2 or kind is not TradeKind.BLOCK or not other:
        sentence = (
            f"only a block between two members has one side, and it names the other in {tag.COUNTERPARTY}"
        )
        return Refusal("legs", sentence, "5.058")
    if other == caller.blotter.owner.member or other not in venue.state.directory.members:
        return Refusal("legs", f"tag {tag.COUNTERPARTY} must name another member", "5.058")
    return None
