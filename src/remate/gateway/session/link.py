"""A logical link (Enlace Lógico): the part of a FIX session that outlives its connections."""

from typing import Final

from remate.config.settings import LinkSettings
from remate.gateway.fix.dictionary import WRITTEN_FORMS
from remate.gateway.fix.writer import Writer
from remate.gateway.session.history import History
from remate.gateway.session.outlet import Live, Outlet
from remate.gateway.session.post import Post
from remate.gateway.session.throttle import Throttle
from remate.gateway.stored.records import Batch

_add: Final = Writer.add  # a method would be looked up by name for each message


class Link:
    def __init__(self, exchange: str, settings: LinkSettings, post: Post) -> None:
        self.comp_id = settings.comp_id
        self.own_bytes = settings.comp_id.encode()
        self.exchange_bytes = exchange.encode()
        self.settings = settings
        self.role: str = settings.role
        self.throttle = Throttle(settings.messages_per_second)
        self.is_listed = True  # a link taken out of the settings keeps its numbers, in case it returns
        self.last_logon = 0  # market time
        self.next_in = 1
        self.next_out = 1
        self.history = History(self.comp_id, 0)
        self.outlet: Outlet | None = None  # set while it is logged on
        self.last_sent = 0
        # In this run.
        self.received = 0
        self.sent = 0
        self.refusals: dict[str, int] = {}  # by code
        self.is_changed = False
        self.writer = self.new_writer()
        self._first_uncut = 1
        self._measured_at = self._measured = 0
        self._post = post

    def configure(self, settings: LinkSettings) -> None:
        self.settings = settings
        self.role = settings.role
        self.throttle = Throttle(settings.messages_per_second)
        self.is_listed = True

    def new_writer(self) -> Writer:
        return Writer(WRITTEN_FORMS, self.exchange_bytes, self.own_bytes)

    def send(self, kind: str, fields: list[object]) -> None:
        """Numbers a message. If the link is not logged on, it waits in the journal for a ResendRequest."""
        _add(self.writer, kind, self.next_out, self._post.utc, fields)
        self.next_out += 1
        self.sent += 1
        self.last_sent = self._post.steady
        self._note_change()

    def has_written(self, size: int) -> bool:
        """Whether it has more bytes than that for this round."""
        if self._measured_at != self.next_out:  # asking the writer costs more than reading a message
            self._measured_at, self._measured = self.next_out, self.writer.size
        return self._measured > size

    def count_refusal(self, code: str) -> None:
        self.refusals[code] = self.refusals.get(code, 0) + 1

    def expect(self, seq: int) -> None:
        self.received += seq - self.next_in
        self._post.received += seq - self.next_in
        self.next_in = seq
        self._note_change()

    def attach(self, outlet: Outlet | None) -> None:
        """From the next message on, sends to this outlet."""
        self.cut()
        self.outlet = outlet

    def reset(self) -> None:
        self.cut()
        self.restore(self.history.epoch + 1, 1, 1)
        self._note_change()

    def restore(self, epoch: int, next_in: int, next_out: int) -> None:
        if epoch != self.history.epoch:
            self.history = History(self.comp_id, epoch)
        self.next_in = next_in
        self.next_out = self._first_uncut = next_out

    def cut(self) -> None:
        """Closes a batch of what was sent so far, for the journal and the outlet."""
        if not self.is_changed:
            return
        first, data = self._first_uncut, self.writer.take()
        self._first_uncut, self._measured = self.next_out, 0
        batch = Batch(self.comp_id, self.history.epoch, first, self.next_out, self.next_in, data)
        self._post.batches.append((self.history, batch))
        if data and self.outlet is not None:
            self.outlet.add(Live(self.history, first, self.next_out - 1, data))

    def _note_change(self) -> None:
        if not self.is_changed:
            self.is_changed = True
            self._post.changed.append(self)
