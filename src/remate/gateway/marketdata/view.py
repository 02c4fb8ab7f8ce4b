"""One way of looking at a symbol, shared by all who ask for it, so that an update is encoded once."""

from typing import Final

from remate.engine.book.levels import BookSide
from remate.gateway.fix import tag
from remate.gateway.marketdata import entries
from remate.gateway.marketdata.entries import CHANGE, DELETE, NEW, Entry
from remate.gateway.marketdata.subjects import Subject
from remate.gateway.session.link import Link

_ENTRIES_A_MESSAGE: Final = 100

Change = tuple[str, Entry]


class View:
    """It remembers what its subscribers were last shown, and sends the difference."""

    def __init__(self, subject: Subject, kinds: str, depth: int, is_incremental: bool) -> None:
        self.subscribers: list[tuple[Link, str]] = []
        self._subject = subject
        self._kinds = kinds
        self._depth = depth
        self._is_incremental = is_incremental
        self._sides = [side for side in subject.sides if entries.kind_of(side) in kinds]
        self._levels = [self._top(side) for side in self._sides]
        self._figures = self._present_figures()

    def publish(self, trades: list[Change]) -> None:
        changes = list(trades) if entries.TRADE in self._kinds else []
        for side, shown in zip(self._sides, self._levels, strict=True):
            if side.touched:
                changes += self._level_changes(side, side.touched, shown)
        figures = self._present_figures()
        changes += _compare(self._figures, figures, sorted(figures.keys() | self._figures.keys()))
        if not changes:
            return
        if not self._is_incremental:
            self._send("W", self._subject.snapshot(self._kinds, self._depth))
            return
        for start in range(0, len(changes), _ENTRIES_A_MESSAGE):
            part = changes[start : start + _ENTRIES_A_MESSAGE]
            fields: list[object] = [tag.NO_MD_ENTRIES, len(part)]
            for action, entry in part:
                fields += entry.in_increment(action, self._subject.symbol)
            self._send("X", fields)

    def _level_changes(self, side: BookSide, touched: set[int], shown: dict[int, Entry]) -> list[Change]:
        if self._depth:
            present = self._top(side)
            return _compare(shown, present, sorted(present.keys() | shown.keys()))
        levels = side.levels
        present = {price: entries.level_entry(side, levels[price]) for price in touched if price in levels}
        return _compare(shown, present, sorted(touched))

    def _top(self, side: BookSide) -> dict[int, Entry]:
        return {level.price: entries.level_entry(side, level) for level in side.depth(self._depth)}

    def _present_figures(self) -> dict[int, Entry]:
        return {ord(entry.kind): entry for entry in self._subject.figures() if entry.kind in self._kinds}

    def _send(self, kind: str, fields: list[object]) -> None:
        encoded = self.subscribers[0][0].writer.encode(fields)
        for link, request_id in self.subscribers:
            link.send(kind, [tag.MD_REQ_ID, request_id, tag.ENCODED, encoded])


def _compare(shown: dict[int, Entry], present: dict[int, Entry], keys: list[int]) -> list[Change]:
    """Brings `shown` up to date at these keys. Deletions come first, so no client overfills its depth."""
    gone: list[Change] = []
    others: list[Change] = []
    for key in keys:
        before, after = shown.get(key), present.get(key)
        if after is None:
            if before is not None:
                gone.append((DELETE, Entry(before.kind, before.price, 0)))
                del shown[key]
        elif before is None or before.values != after.values:
            others.append((NEW if before is None else CHANGE, after))
            shown[key] = after
    return gone + others
