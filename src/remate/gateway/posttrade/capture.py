"""TradeCaptureReport (AE): a member's own side of its trades, live or on request."""

from remate.engine.after.files import Claim
from remate.engine.after.news import ClaimMoved, TradeCancelled
from remate.engine.after.unsettled import parties
from remate.engine.day.calendar import add_business_days
from remate.engine.events import Event, Traded, TradeKind
from remate.engine.times import to_local
from remate.gateway.fix import tag
from remate.gateway.orders.terms import SHORT, side_code
from remate.gateway.session.link import Link
from remate.gateway.state import State


class Captures:
    def __init__(self, state: State) -> None:
        self._state = state
        # One subscription a link: its request's id, and its symbol or "".
        self.subscriptions: dict[Link, tuple[str, str]] = {}

    def hear(self, event: Event) -> None:
        if isinstance(event, ClaimMoved):
            self._tell_parties(event.claim, event.trades)
        elif self.subscriptions and isinstance(event, Traded):
            self._publish(event, [tag.EXEC_TYPE, "F", tag.TRADE_REPORT_TRANS_TYPE, 0])
        elif self.subscriptions and isinstance(event, TradeCancelled):
            self._publish(event.trade, [tag.EXEC_TYPE, "H", tag.TRADE_REPORT_TRANS_TYPE, 1])

    def send(self, link: Link, trade: Traded, head: list[object], text: str = "") -> None:
        market, day = self._state.market, to_local(trade.time).date()
        settles_on = add_business_days(market.rules, day, market.rules.cancellation.settlement_days)
        own = [order for order in (trade.buy, trade.sell) if order.owner.member == link.settings.member]
        fields: list[object] = [tag.TRADE_REPORT_ID, self._state.next_report_id(), *head]
        fields += [tag.TRD_TYPE, int(trade.kind is TradeKind.BLOCK), tag.SECONDARY_EXEC_ID, trade.number]
        fields += [tag.EXEC_ID, trade.exec_id(own[0].id), tag.PREVIOUSLY_REPORTED, "Y"]
        fields += [tag.SYMBOL, trade.symbol]
        fields += [tag.LAST_QTY, trade.quantity, tag.LAST_PX, trade.price, tag.TRADE_DATE, f"{day:%Y%m%d}"]
        fields += [tag.TRANSACT_TIME, trade.time, tag.SETTL_DATE, f"{settles_on:%Y%m%d}"]
        fields += [tag.NO_SIDES, len(own)]
        for order in own:
            fields += [tag.SIDE, side_code(order.side) if order.terms.short is None else SHORT]
            fields += [tag.ORDER_ID, order.id, tag.SECONDARY_ORDER_ID, order.folio]
            fields += [tag.CL_ORD_ID, order.client_id]
            fields += [tag.ACCOUNT, order.account, tag.TEXT, text or trade.label]
        link.send("AE", fields)

    def _publish(self, trade: Traded, head: list[object]) -> None:
        members = parties(trade)
        for link, (request_id, symbol) in self.subscriptions.items():
            if link.settings.member in members and symbol in ("", trade.symbol):
                self.send(link, trade, [*head, tag.TRADE_REQUEST_ID, request_id, tag.UNSOLICITED, "Y"])

    def _tell_parties(self, claim: Claim, trades: list[Traded]) -> None:
        """Each step goes to the links that the trades' orders came from.

        A cancellation has its own reports.
        """
        for trade in trades:
            for comp_id in dict.fromkeys([trade.buy.owner.link, trade.sell.owner.link]):
                link = self._state.directory.links[comp_id]
                is_awaited = claim.progress == "asked" and link.settings.member in claim.awaited
                if claim.progress == "asked" and not is_awaited:
                    continue
                # TradeReportType(856): alleged, accepted, declined.
                kind = 1 if is_awaited or claim.progress == "in-review" else 2 if claim.is_open else 3
                head: list[object] = [tag.TRADE_REPORT_TRANS_TYPE, 1, tag.TRADE_REPORT_TYPE, kind]
                text = f"{claim.progress}: claim {claim.number} to cancel this trade, for {claim.reason}"
                self.send(link, trade, [*head, tag.UNSOLICITED, "Y"], f"{text}: {claim.cause} (5.086, 5.087)")
