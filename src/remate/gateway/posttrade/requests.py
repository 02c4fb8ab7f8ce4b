"""TradeCaptureReportRequest (AD)."""

from typing import Final

from remate.engine.after.unsettled import trades_of
from remate.engine.events import Traded
from remate.engine.orders.order import Order
from remate.engine.refusal import Refusal
from remate.engine.times import to_local
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.orders.intake import check_length, unknown_symbol
from remate.gateway.session.rejects import FIX
from remate.gateway.visit import Visit

MOST_REPORTS: Final = 10_000


def answer_capture_request(visit: Visit, caller: Caller, request: Message) -> None:
    captures, instruments = visit.venue.captures, visit.venue.state.market.instruments
    symbol, mode = request.text(tag.SYMBOL).replace("[N/A]", ""), request.text(tag.SUBSCRIPTION_REQUEST_TYPE)
    request_id = request.text(tag.TRADE_REQUEST_ID)
    if refusal := check_length(request_id):  # every report repeats it
        _acknowledge(caller, request, 99, refusal)
        return
    if request.text(tag.TRADE_REQUEST_TYPE) not in ("0", "1"):
        _acknowledge(caller, request, 8, Refusal("unsupported", "TradeRequestType(569) may be 0 or 1", FIX))
        return
    if symbol and symbol not in instruments:
        _acknowledge(caller, request, 1, unknown_symbol(symbol))
        return
    if mode == "2":
        captures.subscriptions.pop(caller.link, None)
        _acknowledge(caller, request, 0, None)
        return
    if mode == "1":
        captures.subscriptions[caller.link] = (request_id, symbol)
    found = trades_of([instruments[symbol]] if symbol else list(instruments.values()))
    trades = _fitting(found, caller.blotter.owner.member, request)
    head: list[object] = [tag.EXEC_TYPE, "F", tag.TRADE_REPORT_TRANS_TYPE, 0]
    head += [tag.TRADE_REQUEST_ID, request_id, tag.TOT_NUM_TRADE_REPORTS, len(trades)]
    for trade in trades[:MOST_REPORTS]:
        is_last = "Y" if trade is trades[-1] else "N"
        captures.send(caller.link, trade, [*head, tag.LAST_RPT_REQUESTED, is_last])
    if not trades:
        _acknowledge(caller, request, 0, None)
    elif len(trades) > MOST_REPORTS:
        sentence = f"for the rest, ask again with {tag.AFTER_TRADE}={trades[MOST_REPORTS - 1].number}"
        _acknowledge(caller, request, 99, Refusal("too-many", sentence, "5.074 III"))


def _fitting(trades: list[Traded], member: str, request: Message) -> list[Traded]:
    """One TradeDate(75) asks for that day, and two for the days from one to the other."""
    after, days = request.integer(tag.AFTER_TRADE) or 0, sorted(request.texts(tag.TRADE_DATE))
    ids = [request.text(field) for field in (tag.ORDER_ID, tag.CL_ORD_ID, tag.EXEC_ID)]
    return [
        trade
        for trade in trades
        if trade.number > after
        and (_is_asked(trade, trade.buy, member, ids) or _is_asked(trade, trade.sell, member, ids))
        and (not days or days[0] <= f"{to_local(trade.time):%Y%m%d}" <= days[-1])
    ]


def _is_asked(trade: Traded, order: Order, member: str, ids: list[str]) -> bool:
    return (
        order.owner.member == member
        and ids[0] in ("", str(order.id))
        and ids[1] in ("", order.client_id)
        and ids[2] in ("", trade.exec_id(order))
    )


def _acknowledge(caller: Caller, request: Message, result: int, refusal: Refusal | None) -> None:
    fields: list[object] = [tag.TRADE_REQUEST_ID, request.text(tag.TRADE_REQUEST_ID)]
    fields += [tag.TRADE_REQUEST_TYPE, request.text(tag.TRADE_REQUEST_TYPE)]
    fields += [tag.TOT_NUM_TRADE_REPORTS, None if refusal else 0, tag.TRADE_REQUEST_RESULT, result]
    fields += [tag.TRADE_REQUEST_STATUS, 2 if refusal else 1, tag.SYMBOL, request.text(tag.SYMBOL) or "[N/A]"]
    caller.link.send("AQ", [*fields, tag.TEXT, str(refusal) if refusal else ""])
