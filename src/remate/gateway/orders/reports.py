"""Tells members what became of their orders: ExecutionReport (8) and OrderCancelReject (9)."""

from typing import Final

from remate.engine.after.news import TradeCancelled
from remate.engine.events import (
    Accepted,
    Announced,
    Ended,
    Event,
    OrderEvent,
    Proposed,
    Replaced,
    Traded,
    TradeKind,
)
from remate.engine.orders.order import Order, Side
from remate.engine.orders.terms import PLAIN
from remate.engine.prices import divide, show_price
from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.marketdata.status import news
from remate.gateway.orders import codes
from remate.gateway.orders.terms import plain_terms, write_terms
from remate.gateway.session.link import Link
from remate.gateway.state import State
from remate.gateway.stored.records import Cancel, Enter, Replace

CROSS: Final = "cross: one member is on both sides of this trade (5.041.01)"
_ECHOED: Final = (tag.CL_ORD_ID, tag.ACCOUNT, tag.ORDER_QTY, tag.ORD_TYPE, tag.PRICE, tag.TIME_IN_FORCE)


class Reporter:
    def __init__(self, state: State) -> None:
        self._state = state
        self._links = state.directory.links
        self._owners_links = state.directory.owners_links
        self._drop_copies = state.directory.drop_copies

    def report(self, event: Event) -> None:
        if isinstance(event, OrderEvent):
            order = event.order
            report_id, kind = self._state.next_report_id(), _exec_type(event)
            self._tell(order, self._describe(order, report_id, kind, event.reason, event.former_id))
        elif isinstance(event, Traded):
            first, second = (event.sell, event.buy) if event.taker is event.sell else (event.buy, event.sell)
            self._report_fill(event, first)
            self._report_fill(event, second)
        elif isinstance(event, TradeCancelled):
            self._report_undoing(event, event.trade.buy)
            self._report_undoing(event, event.trade.sell)
        elif isinstance(event, Proposed):
            self._pass_on(event.order)

    def report_status(self, link: Link, order: Order, extra: list[object]) -> None:
        link.send("8", self._describe(order, self._state.next_report_id(), "I") + extra)

    def report_no_order(self, link: Link, request: Message, refusal: Refusal, extra: list[object]) -> None:
        # Symbol and Side are required, whether or not the request had them. Side 7 is "undisclosed".
        fields: list[object] = [tag.CL_ORD_ID, request.text(tag.CL_ORD_ID)]
        fields += [tag.SYMBOL, request.text(tag.SYMBOL) or "[N/A]", tag.SIDE, request.text(tag.SIDE) or "7"]
        self._refuse_order(link, "I", fields + extra, refusal)

    def refuse_message(self, caller: Caller, message: Message, refusal: Refusal) -> None:
        """Refuses a D, F or G that could not be read as a request."""
        if message.kind != "D":
            ids = message.text(tag.CL_ORD_ID), message.text(tag.ORIG_CL_ORD_ID)
            self._refuse_change(caller.link, ids[0], ids[1], message.kind == "G", refusal)
            return
        fields: list[object] = []
        for echoed in (*_ECHOED, tag.SYMBOL, tag.SIDE):
            fields += [echoed, message.text(echoed)]
        self._refuse_order(caller.link, "8", fields, refusal)

    def refuse_request(self, request: Enter | Cancel, refusal: Refusal) -> None:
        link = self._links[request.link]
        if isinstance(request, Cancel | Replace):
            is_replace = isinstance(request, Replace)
            self._refuse_change(link, request.client_id, request.former_id, is_replace, refusal)
            return
        fields: list[object] = [tag.CL_ORD_ID, request.client_id, tag.ACCOUNT, request.account]
        fields += [tag.ORDER_QTY, request.quantity, tag.SYMBOL, request.symbol]
        terms = request.terms or PLAIN
        fields += write_terms(request.side, request.price, request.duration, terms, terms.last_day)
        self._refuse_order(link, "8", fields, refusal)

    def refuse_leg(self, link: Link, cross: Message, leg: Message, refusal: Refusal) -> None:
        fields: list[object] = []
        for echoed in (tag.CL_ORD_ID, tag.ACCOUNT, tag.ORDER_QTY, tag.SIDE):
            fields += [echoed, leg.text(echoed)]
        for echoed in (tag.CROSS_ID, tag.SYMBOL, tag.ORD_TYPE, tag.PRICE):
            fields += [echoed, cross.text(echoed)]
        self._refuse_order(link, "8", fields, refusal)

    def _pass_on(self, block: Order) -> None:
        """Tells the other member's trading links of a block that waits for it."""
        way = "buy" if block.side is Side.BUY else "sell"
        line = (
            f"{block.owner.member} proposes to {way} {block.quantity} of {block.symbol} at "
            f"{show_price(block.price)}. "
            f"To confirm, send the other side with {tag.COUNTERPARTY}={block.owner.member} (5.057)."
        )
        for link in self._links.values():
            if link.role == "trading" and link.settings.member == block.terms.counterparty and link.is_listed:
                link.send(
                    "B", news(Announced(block.symbol, "Block proposed", [line]), self._state.tape.now)[0]
                )

    def _report_fill(self, trade: Traded, order: Order) -> None:
        fields = self._describe(order, trade.exec_id(order.id), "F", _remark(trade))
        liquidity = None if trade.taker is None else 1 + (order is trade.taker)
        # fmt: off
        fields += [
            tag.LAST_QTY, trade.quantity,
            tag.LAST_PX, trade.price,
            tag.SECONDARY_EXEC_ID, trade.number,
            tag.LAST_LIQUIDITY_IND, liquidity,
        ]
        # fmt: on
        self._tell(order, fields)

    def _report_undoing(self, event: TradeCancelled, order: Order) -> None:
        trade = event.trade
        fee = f"; the fee is {show_price(event.fee)}" if order.owner.member in event.payers else ""
        text = f"{event.reason}: the exchange has cancelled this trade{fee} (5.085.01)"
        fields = self._describe(order, trade.exec_id(order.id) + "H", "H", text)
        fields += [tag.EXEC_REF_ID, trade.exec_id(order.id), tag.SECONDARY_EXEC_ID, trade.number]
        fields += [tag.LAST_QTY, trade.quantity, tag.LAST_PX, trade.price]
        self._tell(order, fields)

    def _describe(
        self, order: Order, report_id: object, kind: str, text: str = "", former_id: str = ""
    ) -> list[object]:
        filled = order.filled - order.undone
        is_plain = order.is_plain
        # fmt: off
        fields: list[object] = [
            tag.ORDER_ID, order.id,
            tag.SECONDARY_ORDER_ID, order.folio,
            tag.CL_ORD_ID, order.client_id,
            tag.EXEC_ID, report_id,
            tag.EXEC_TYPE, kind,
            tag.ORD_STATUS, codes.status_code(order),
            tag.ACCOUNT, order.account,
            tag.SYMBOL, order.symbol,
            tag.ORDER_QTY, order.quantity,
            tag.LEAVES_QTY, order.left,
            tag.CUM_QTY, filled,
            tag.AVG_PX, divide(order.value, filled) if filled else 0,
            tag.TRANSACT_TIME, self._state.tape.now,
            tag.PRICE, order.price if is_plain else None,
            tag.ENCODED, plain_terms(order) if is_plain else None,
            tag.ORIG_CL_ORD_ID, former_id,
            tag.TEXT, text,
        ]
        # fmt: on
        if not is_plain:
            price = order.limit if order.is_pegged else order.price
            fields += write_terms(order.side, price, order.duration, order.terms, order.last_day)
            fields += [tag.PEGGED_PRICE, (order.price or None) if order.is_pegged else None]
        return fields

    def _tell(self, order: Order, fields: list[object]) -> None:
        self._send(self._owners_links[order.owner.number], fields)

    def _send(self, link: Link, fields: list[object]) -> None:
        """To the link, and to its member's drop copies, logged on or not."""
        link.send("8", fields)
        if self._drop_copies:
            for copy in self._drop_copies.get(link.settings.member or "", ()):
                if copy.is_listed and copy.role == "drop_copy":
                    copy.send(
                        "8", [*fields, tag.SECONDARY_CL_ORD_ID, link.comp_id, tag.COPY_MSG_INDICATOR, "Y"]
                    )

    def _refuse_order(self, link: Link, kind: str, fields: list[object], refusal: Refusal) -> None:
        fields += [tag.ORDER_ID, "NONE", tag.EXEC_ID, self._state.next_report_id(), tag.EXEC_TYPE, kind]
        fields += [tag.ORD_STATUS, "8", tag.ORD_REJ_REASON, codes.ORDER_REASONS.get(refusal.code, 99)]
        fields += [tag.LEAVES_QTY, 0, tag.CUM_QTY, 0, tag.AVG_PX, 0]
        fields += [tag.TRANSACT_TIME, self._state.tape.now, tag.TEXT, str(refusal)]
        if kind == "I":
            link.send("8", fields)
        else:
            link.count_refusal(refusal.code)
            self._send(link, fields)

    def _refuse_change(
        self, link: Link, client_id: str, former_id: str, is_replace: bool, refusal: Refusal
    ) -> None:
        order = self._state.directory.blotters[link.comp_id].find(former_id)
        fields: list[object] = [tag.ORDER_ID, "NONE" if order is None else order.id]
        fields += [tag.CL_ORD_ID, client_id, tag.ORIG_CL_ORD_ID, former_id]
        fields += [tag.ORD_STATUS, "8" if order is None else codes.status_code(order)]
        fields += [tag.CXL_REJ_RESPONSE_TO, "2" if is_replace else "1"]
        fields += [tag.CXL_REJ_REASON, codes.CANCEL_REASONS.get(refusal.code, 99)]
        link.count_refusal(refusal.code)
        link.send("9", [*fields, tag.TRANSACT_TIME, self._state.tape.now, tag.TEXT, str(refusal)])


def _remark(trade: Traded) -> str:
    if trade.kind is not TradeKind.CONTINUOUS and trade.kind is not TradeKind.AUCTION:
        return trade.label
    return CROSS if trade.is_cross else ""


def _exec_type(event: OrderEvent) -> str:
    if isinstance(event, Accepted):
        return "0"
    if isinstance(event, Ended):
        return codes.status_code(event.order)
    return "5" if isinstance(event, Replaced) else "I"
