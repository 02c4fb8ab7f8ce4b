"""TradeCaptureReportRequest (AD)."""

from typing import Final

from remate.engine.after.unsettled import trades_of
from remate.engine.events import Trade
from remate.engine.orders.order import Owner
from remate.engine.refusal import Refusal
from remate.engine.register.orders import Register
from remate.engine.register.search import Search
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
    register, after = visit.venue.state.tape.register, request.integer(tag.AFTER_TRADE) or 0
    query = _Query(register, caller.blotter.owner.member, request)
    found = trades_of([instruments[symbol]] if symbol else list(instruments.values()), query.wants, after)
    trades = [trade for trade in found if query.fits(trade)]
    head: list[object] = [tag.EXEC_TYPE, "F", tag.TRADE_REPORT_TRANS_TYPE, 0]
    head += [tag.TRADE_REQUEST_ID, request_id, tag.TOT_NUM_TRADE_REPORTS, len(trades)]
    for trade in trades[:MOST_REPORTS]:
        is_last = "Y" if trade is trades[-1] else "N"
        captures.send(caller.link, register.recall(trade), [*head, tag.LAST_RPT_REQUESTED, is_last])
    if not trades:
        _acknowledge(caller, request, 0, None)
    elif len(trades) > MOST_REPORTS:
        sentence = f"for the rest, ask again with {tag.AFTER_TRADE}={trades[MOST_REPORTS - 1].number}"
        _acknowledge(caller, request, 99, Refusal("too-many", sentence, "5.074 III"))


class _Query:
    """One TradeDate(75) asks for that day, and two for the days from one to the other."""

    def __init__(self, register: Register, member: str, request: Message) -> None:
        client_id = request.text(tag.CL_ORD_ID)
        self._member = member
        self._days = sorted(request.texts(tag.TRADE_DATE))
        self._order_id = request.text(tag.ORDER_ID)
        self._search = Search(register, client_id) if client_id else None
        self._exec_id = request.text(tag.EXEC_ID)

    def wants(self, owner: Owner, order_id: int) -> bool:
        return (
            owner.member == self._member
            and (not self._order_id or self._order_id == str(order_id))
            and (self._search is None or self._search.names(owner, order_id))
        )

    def fits(self, trade: Trade) -> bool:
        """Of a trade with a side that it wants."""
        days = self._days
        return (
            not self._exec_id
            or self._is_the_fill(trade, trade.buyer, trade.buy_id)
            or self._is_the_fill(trade, trade.seller, trade.sell_id)
        ) and (not days or days[0] <= f"{to_local(trade.time):%Y%m%d}" <= days[-1])

    def _is_the_fill(self, trade: Trade, owner: Owner, order_id: int) -> bool:
        return self._exec_id == trade.exec_id(order_id) and self.wants(owner, order_id)


def _acknowledge(caller: Caller, request: Message, result: int, refusal: Refusal | None) -> None:
    fields: list[object] = [tag.TRADE_REQUEST_ID, request.text(tag.TRADE_REQUEST_ID)]
    fields += [tag.TRADE_REQUEST_TYPE, request.text(tag.TRADE_REQUEST_TYPE)]
    fields += [tag.TOT_NUM_TRADE_REPORTS, None if refusal else 0, tag.TRADE_REQUEST_RESULT, result]
    fields += [tag.TRADE_REQUEST_STATUS, 2 if refusal else 1, tag.SYMBOL, request.text(tag.SYMBOL) or "[N/A]"]
    caller.link.send("AQ", [*fields, tag.TEXT, str(refusal) if refusal else ""])
