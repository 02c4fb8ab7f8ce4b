"""Trades, short sales, cancellations and what each member must settle."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from remate.engine.prices import show_price
from remate.gateway.stored.facts import CancellationFact, TradeFact
from remate.record.archive import Archive
from remate.record.reading import day_of, stamp
from remate.record.reports.query import Query, Row
from remate.record.wording import short_account

TRADES = (
    "trade time symbol kind quantity price amount buyer buy_order seller sell_order taker settles_on status"
)
SHORT_SALES = "trade time symbol quantity price amount member order account purpose status"
CANCELLATIONS = "trade cancelled_at trade_day symbol quantity price buyer seller reason buyer_fee seller_fee"
SETTLEMENT = "settles_on member symbol bought sold net_quantity pays receives net_cash"
TOTAL = "(total)"


class Cancelled:
    """The numbers of the cancelled trades, at a bit for each trade."""

    def __init__(self, archive: Archive) -> None:
        self._bits = bytearray()
        for fact in archive.facts():
            if isinstance(fact, CancellationFact):
                index, bit = divmod(fact.number, 8)
                self._bits += bytes(max(index + 1 - len(self._bits), 0))
                self._bits[index] |= 1 << bit

    def __contains__(self, number: int) -> bool:
        index, bit = divmod(number, 8)
        return index < len(self._bits) and bool(self._bits[index] >> bit & 1)


def is_spot(trade: TradeFact) -> bool:
    """Only a spot trade is an exchange of its quantity for its quantity times its price."""
    return not trade.is_future


def list_trades(archive: Archive, query: Query) -> Iterator[Row]:
    for trade, status in _chosen(archive, query):
        taker = {trade.buy_order: "buyer", trade.sell_order: "seller"}.get(trade.taker_order)
        sides = (trade.buyer, trade.buy_order, trade.seller, trade.sell_order, taker)
        settles_on = trade.settles_on.isoformat() if is_spot(trade) else None
        head = (trade.number, stamp(trade.time), trade.symbol, trade.kind.value)
        yield (*head, *_size(trade), *sides, settles_on, status)


def list_short_sales(archive: Archive, query: Query) -> Iterator[Row]:
    for trade, status in _chosen(archive, query):
        if (short := trade.short) and query.has_member(trade.seller):
            purposes = ["market-making"] * short.is_market_making + ["warrant-hedge"] * short.hedges_warrants
            seller = (trade.seller, trade.sell_order, short_account(short), " ".join(purposes))
            yield (trade.number, stamp(trade.time), trade.symbol, *_size(trade), *seller, status)


def list_cancellations(archive: Archive, query: Query) -> Iterator[Row]:
    for fact in archive.facts():
        if isinstance(fact, CancellationFact) and query.covers(fact):
            # A member on both sides owes the fee once.
            owing = (fact.buyer in fact.payers, fact.seller in fact.payers and fact.seller != fact.buyer)
            trade = (fact.day.isoformat(), fact.symbol, fact.quantity, show_price(fact.price))
            fees = (show_price(fact.fee * owes) for owes in owing)
            yield (fact.number, stamp(fact.time), *trade, fact.buyer, fact.seller, fact.reason, *fees)


class _Position:
    def __init__(self) -> None:
        self.bought = self.sold = self.pays = self.receives = 0


def list_settlement(archive: Archive, query: Query) -> Iterator[Row]:
    dates: dict[date, dict[str, dict[str, _Position]]] = {}
    for trade, status in _chosen(archive, query):
        if status == "cancelled" or not is_spot(trade) or query.due not in (None, trade.settles_on):
            continue
        if trade.settles_on not in dates:
            for past in sorted(day for day in dates if day < day_of(trade.time)):
                yield from _obligations(past, dates.pop(past), query)
            dates[trade.settles_on] = defaultdict(lambda: defaultdict(_Position))
        members, amount = dates[trade.settles_on], trade.quantity * trade.price
        buyer, seller = members[trade.buyer][trade.symbol], members[trade.seller][trade.symbol]
        buyer.bought += trade.quantity
        buyer.pays += amount
        seller.sold += trade.quantity
        seller.receives += amount
    for day in sorted(dates):
        yield from _obligations(day, dates[day], query)


def _obligations(day: date, members: dict[str, dict[str, _Position]], query: Query) -> Iterator[Row]:
    for member in filter(query.has_member, sorted(members)):
        positions = members[member]
        for symbol, each in sorted(positions.items()):
            shares = (each.bought, each.sold, each.bought - each.sold)
            yield (day.isoformat(), member, symbol, *shares, *_cash([each]))
        yield (day.isoformat(), member, TOTAL, None, None, None, *_cash(list(positions.values())))


def _cash(positions: list[_Position]) -> Row:
    pays, receives = sum(each.pays for each in positions), sum(each.receives for each in positions)
    return show_price(pays), show_price(receives), show_price(receives - pays)


def _size(trade: TradeFact) -> Row:
    amount = show_price(trade.quantity * trade.price) if is_spot(trade) else None
    return trade.quantity, show_price(trade.price), amount


def _chosen(archive: Archive, query: Query) -> Iterator[tuple[TradeFact, str]]:
    cancelled = Cancelled(archive)
    for fact in archive.facts():
        if fact.time >= query.end:
            return
        if isinstance(fact, TradeFact) and query.covers(fact):
            yield fact, "cancelled" if fact.number in cancelled else "stands"
