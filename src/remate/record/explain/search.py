"""Finds an order in the record, and passes its reports and its symbol's changes to its story."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from remate.config.errors import ConfigError
from remate.config.wording import quote
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.stored.facts import StatusFact
from remate.record.archive import Archive, Page
from remate.record.explain.story import Line, Scene, Story, tell_refusal
from remate.record.reading import is_copy, messages, order_of, time_of
from remate.record.reports.query import Query


class Wanted(NamedTuple):
    """Orders by OrderID, and what was refused under a link's ClOrdID in a period."""

    orders: frozenset[int]
    link: str = ""
    client_ids: tuple[str, ...] = ()
    period: Query = Query()

    def is_named_in(self, link: str, report: Message) -> bool:
        is_named = link == self.link and report.text(tag.CL_ORD_ID) in self.client_ids
        return is_named and report.text(tag.EXEC_TYPE) != "I" and self.period.has_time(time_of(report))

    def pattern(self) -> re.Pattern[bytes]:
        fields = [f"{tag.ORDER_ID}={order}" for order in self.orders]
        fields += [f"{tag.CL_ORD_ID}={client_id}" for client_id in self.client_ids]
        choices = b"|".join(re.escape(field.encode("latin-1")) for field in fields)
        return re.compile(b"\x01(?:" + choices + b")\x01")


def explain_order(archive: Archive, order: int) -> Iterator[Line]:
    return _explain(archive, Wanted(frozenset([order])), f"no order {order}; for a ClOrdID, give --link too")


def explain_client_id(archive: Archive, link: str, client_id: str, period: Query) -> Iterator[Line]:
    """Every use of the id, as it is free again each day."""
    spellings = [client_id.encode(errors="surrogateescape").decode("latin-1")]
    spellings += [client_id] if max(client_id) <= "\xff" else []
    wanted = Wanted(frozenset(), link, tuple(spellings), period)
    pattern = wanted.pattern()
    named = (
        order_of(report)
        for page in archive.pages()
        for sender, report in _reports(page, pattern)
        if wanted.is_named_in(sender, report)
    )
    wanted = wanted._replace(orders=frozenset(filter(None, named)))
    return _explain(archive, wanted, f"no ClOrdID {quote(client_id)} of link {quote(link)} in that period")


def _explain(archive: Archive, wanted: Wanted, absence: str) -> Iterator[Line]:
    lines = _lines(archive, wanted)
    first = next(lines, None)
    if first is None:
        raise ConfigError(f"{archive.path}: the journal has {absence}.")
    yield first
    yield from lines


def _lines(archive: Archive, wanted: Wanted) -> Iterator[Line]:
    pattern, statuses = wanted.pattern(), dict[str, StatusFact]()
    stories: dict[int, Story] = {}
    for page in archive.pages():
        scene = Scene(page, statuses)
        for link, report in _reports(page, pattern):
            order = order_of(report) or 0
            if order in wanted.orders:
                if order not in stories:
                    stories[order] = Story(link, report)
                yield from stories[order].hear(report, scene)
            elif wanted.is_named_in(link, report):
                yield tell_refusal(link, report, scene)
        for story in stories.values():
            yield from story.end_round(scene)
        statuses.update((status.symbol, status) for status in scene.changes)
    for story in stories.values():
        yield story.sum_up()


def _reports(page: Page, pattern: re.Pattern[bytes]) -> Iterator[tuple[str, Message]]:
    for batch in page.batches:
        if pattern.search(batch.data):
            for message in messages(batch.data):
                if message.kind in ("8", "9") and not is_copy(message):
                    yield batch.link, message
