"""An order's life in plain sentences."""

from collections.abc import Iterator
from functools import cached_property

from remate.engine.day.phases import ALLOWED, Phase
from remate.engine.day.suspensions import STATIC_RANGE
from remate.engine.events import TradeKind
from remate.engine.orders.style import Style
from remate.engine.orders.terms import PLAIN
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.stored.facts import StatusFact, TradeFact
from remate.gateway.stored.records import Enter, ReportTrade
from remate.record.archive import Page
from remate.record.authors import Authors
from remate.record.reading import order_of, time_of
from remate.record.wording import STATUSES, conditions, price_in, reported_terms

Line = tuple[int, str]  # a market time, or 0 for the summary

_IN_THE_BOOK = "in the book, by price and then time, as nothing more on the other side met its price (5.034)"
_WAITS = {
    Style.MIDPOINT: "unseen, for another midpoint order (5.047.05)",
    Style.AT_CLOSE: "unseen, for the closing price and a counterpart (5.046)",
    Style.DAY_VWAP: "unseen, for the day's average price and a counterpart (5.047.02)",
    Style.REPORTED: "for the other member to confirm the block (5.057)",
}
_ARTICLES = {
    TradeKind.CROSS: "5.037",
    TradeKind.MIDPOINT: "5.047.05",
    TradeKind.AT_CLOSE: "5.046",
    TradeKind.DAY_VWAP: "5.047.02",
    TradeKind.BLOCK: "5.057",
    TradeKind.EXCEPTION_VWAP: "5.053",
    TradeKind.EXCEPTION_AVERAGE: "5.053",
    TradeKind.REGISTRATION: "5.055",
    TradeKind.PLACEMENT: "5.014",
    TradeKind.LISTING: "5.014",
    TradeKind.OVERALLOTMENT: "5.017",
}


class Scene:
    """One round, and each symbol's status before it."""

    def __init__(self, page: Page, statuses: dict[str, StatusFact]) -> None:
        self._page = page
        self.statuses = statuses
        self.changes = [fact for fact in page.facts if isinstance(fact, StatusFact)]

    @cached_property
    def authors(self) -> Authors:
        return Authors(self._page.commands)

    @cached_property
    def trades(self) -> dict[int | None, TradeFact]:
        return {fact.number: fact for fact in self._page.facts if isinstance(fact, TradeFact)}


def tell_refusal(link: str, report: Message, scene: Scene) -> Line:
    what = f"sent an order to {reported_terms(report)}"
    if report.kind == "9":
        verb = "cancel" if report.text(tag.CXL_REJ_RESPONSE_TO) == "1" else "change"
        what = f"asked to {verb} {report.text(tag.ORIG_CL_ORD_ID)}"
    sentence = f"{_who(link, report, scene)} {what}, as {report.text(tag.CL_ORD_ID)}."
    return time_of(report), f"{sentence} It was refused: {report.text(tag.TEXT)}."


class Story:
    def __init__(self, link: str, first: Message) -> None:
        self._link, self._last = link, first
        self._symbol, self._order = first.text(tag.SYMBOL), order_of(first)
        self._style = Style.LIMIT
        self._folio = 0
        self._status: StatusFact | None = None
        self._changes_seen = 0  # of this round's
        self._is_open = False
        self._arrived = 0  # when it last took a folio, until its wait has been told of

    def hear(self, report: Message, scene: Scene) -> Iterator[Line]:
        kind, time = report.text(tag.EXEC_TYPE), time_of(report)
        if report.kind == "9":
            yield from self._catch_up(scene, report)
            yield tell_refusal(self._link, report, scene)
        elif kind != "I" or report.text(tag.TEXT):
            if kind == "0":
                self._status = scene.statuses.get(self._symbol)
            yield from self._catch_up(scene, report)
            yield time, self._tell(kind, report, scene)
            self._last, self._is_open = report, STATUSES[report.text(tag.ORD_STATUS)] == "open"

    def end_round(self, scene: Scene) -> Iterator[Line]:
        yield from self._catch_up(scene, None)
        self._changes_seen = 0

    def sum_up(self) -> Line:
        last = self._last
        status, average = STATUSES[last.text(tag.ORD_STATUS)], price_in(last, tag.AVG_PX)
        done = f"{last.text(tag.CUM_QTY)} of {last.text(tag.ORDER_QTY)} traded"
        done += f", at an average price of {average}" if average else ""
        return 0, f"Order {self._order} is {status}: {done}."

    def _catch_up(self, scene: Scene, report: Message | None) -> Iterator[Line]:
        """Tells what came before that report, or else the rest of the round."""
        for status in scene.changes[self._changes_seen :]:
            if status.symbol == self._symbol:
                if report is not None and not self._precedes(status, report):
                    break
                yield from self._take_status(status)
            self._changes_seen += 1
        # Of an arrival's own instant are its fills as the taker, and the end of what may not rest.
        is_arriving = (
            report is not None
            and time_of(report) == self._arrived
            and report.text(tag.LAST_LIQUIDITY_IND) != "1"
            and report.text(tag.EXEC_TYPE) in ("F", "4")
            and not report.text(tag.ORIG_CL_ORD_ID)
        )
        if not is_arriving:
            yield from self._tell_wait()

    def _precedes(self, status: StatusFact, report: Message) -> bool:
        time, kind = status.time - status.time % 1000, report.text(tag.EXEC_TYPE)
        if time != time_of(report):
            return time < time_of(report)
        if kind == "F":
            return status.trade < (report.integer(tag.SECONDARY_EXEC_ID) or 0)
        folio = report.integer(tag.SECONDARY_ORDER_ID) or 0
        return status.folio < folio or self._is_own_doing(status)

    def _is_own_doing(self, status: StatusFact) -> bool:
        is_by_range = status.phase == Phase.VOLATILITY_AUCTION.value or status.note.startswith(STATIC_RANGE)
        return is_by_range and status.folio == self._folio and status.time // 1000 == self._arrived // 1000

    def _take_status(self, status: StatusFact) -> Iterator[Line]:
        before, is_own_doing = self._status, self._is_own_doing(status)
        if not is_own_doing:
            yield from self._tell_wait()
        self._status = status
        if is_own_doing and status.phase == Phase.VOLATILITY_AUCTION.value:
            yield status.time, f"It reached beyond the dynamic range (10.009.01), so {_enters(status)}"
        elif is_own_doing:
            yield status.time, f"It reached beyond the static range, so {_enters(status)}"
        elif self._is_open and (before is None or (before.phase, before.note) != (status.phase, status.note)):
            yield status.time, _enters(status)

    def _tell_wait(self) -> Iterator[Line]:
        time, self._arrived = self._arrived, 0
        if time and self._is_open:
            phase = Phase(self._status.phase) if self._status else Phase.CONTINUOUS
            why = _WAITS.get(self._style, _IN_THE_BOOK)
            if self._style not in _WAITS and phase is not Phase.CONTINUOUS:
                why = f"in the book, as nothing trades in the phase {phase.value} ({ALLOWED[phase][1]})"
            yield time, f"Its {self._last.text(tag.LEAVES_QTY)} waited {why}."

    def _tell(self, kind: str, report: Message, scene: Scene) -> str:
        text, left = report.text(tag.TEXT), report.text(tag.LEAVES_QTY)
        if kind in ("0", "5"):
            return self._tell_terms(kind, report, scene)
        size = f"{report.text(tag.LAST_QTY)} at {price_in(report, tag.LAST_PX)}"
        number = report.integer(tag.SECONDARY_EXEC_ID)
        if kind == "F":
            verb = "bought" if report.text(tag.SIDE) == "1" else "sold"
            how = f" {self._meeting(scene.trades[number])}" if number in scene.trades else ""
            return f"In trade {number} it {verb} {size}{how}, which left {left}."
        if kind == "H":
            cancelled = f"Trade {number}, of {size}, was cancelled: {text}."
            return f"{cancelled} Its quantity did not return to the book."
        if kind == "I":
            return f"Its link dropped, and it could not be cancelled: {text}."
        if report.text(tag.ORIG_CL_ORD_ID):
            return f"{_who(self._link, report, scene)} cancelled it, as {report.text(tag.CL_ORD_ID)} (5.032)."
        return f"The {self._last.text(tag.LEAVES_QTY)} that it had left ended: {text}."

    def _tell_terms(self, kind: str, report: Message, scene: Scene) -> str:
        request, terms = scene.authors.of(self._link, report), reported_terms(report)
        folio, former = report.integer(tag.SECONDARY_ORDER_ID) or 0, self._folio
        if folio != former:
            self._folio, self._arrived = folio, time_of(report)
        if isinstance(request, Enter):
            self._style, terms = (request.terms or PLAIN).style, f"{terms} ({conditions(request)})"
        elif isinstance(request, ReportTrade):
            self._style, terms = Style.REPORTED, f"{terms} (a side of a {request.kind.value} trade)"
        who, name = _who(self._link, report, scene), report.text(tag.CL_ORD_ID)
        if kind == "0":
            return f"{who} entered order {self._order}, as {name}: {terms}. It got folio {folio} (5.033)."
        is_kept = folio == former
        place = "kept its folio and its place" if is_kept else f"lost its place, and got folio {folio}"
        return f"{who} changed it, as {name}, to {terms}. It {place} (5.032)."

    def _meeting(self, trade: TradeFact) -> str:
        if trade.buy_order == self._order:
            other = f"from {trade.seller}'s order {trade.sell_order}"
        else:
            other = f"to {trade.buyer}'s order {trade.buy_order}"
        if trade.kind is TradeKind.AUCTION:
            return f"{other}, at the auction's one price (5.011 II)"
        if trade.kind is not TradeKind.CONTINUOUS:
            article = f" ({_ARTICLES[trade.kind]})" if trade.kind in _ARTICLES else ""
            return f"{other}, in a trade of the kind {trade.kind.value}{article}"
        if trade.taker_order == self._order:
            return f"{other}, which was waiting and so set the price (5.035)"
        return f"{other}, which came later and took its price (5.035)"


def _who(link: str, report: Message, scene: Scene) -> str:
    request = scene.authors.of(link, report)
    return f"Operator {request.operator} on {link}" if request else f"Link {link}"


def _enters(status: StatusFact) -> str:
    return f"{status.symbol} entered the phase {status.phase}" + (f": {status.note}." if status.note else ".")
