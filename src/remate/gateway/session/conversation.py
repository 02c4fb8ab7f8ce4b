"""A session that is logged on: sequence numbers, gaps, resends and heartbeats."""

from __future__ import annotations

from typing import Final

from remate.engine.refusal import Refusal
from remate.engine.times import SECOND
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.session import rejects
from remate.gateway.session.application import Application
from remate.gateway.session.gap import MOST_MESSAGES, Gap
from remate.gateway.session.link import Link
from remate.gateway.session.outlet import Outlet, Replay
from remate.gateway.session.post import Post
from remate.gateway.session.rejects import FIX, reject

TIME_TOLERANCE: Final = 120 * SECOND
_ASK_AGAIN_AFTER: Final = 30 * SECOND
_MOST_BACKLOG: Final = 256
_SESSION_KINDS: Final = frozenset("012345A")
_is_routine: Final = Message.is_routine  # a method would be looked up by name for each message


class Conversation:
    def __init__(self, link: Link, outlet: Outlet, application: Application, post: Post) -> None:
        self.link = link
        self.is_over = False
        self._outlet = outlet
        self._application = application
        self._post = post
        self._gap = Gap()
        self._interval = 0
        self._last_heard = post.steady
        self._is_testing = False

    def begin(self, logon: Message, resets: bool) -> None:
        """Answers a Logon that has been accepted."""
        seconds = logon.integer(tag.HEART_BT_INT) or 0
        self._interval = seconds * SECOND
        self._gap = Gap()
        if resets:
            self.link.reset()
        self.link.attach(self._outlet)
        flag = "Y" if logon.text(tag.RESET_SEQ_NUM_FLAG) == "Y" else ""
        self.link.send("A", [tag.ENCRYPT_METHOD, 0, tag.HEART_BT_INT, seconds, tag.RESET_SEQ_NUM_FLAG, flag])
        if logon.seq == self.link.next_in:
            self.link.expect(logon.seq + 1)
        else:
            self._keep(logon)

    def receive(self, message: Message) -> None:
        self._last_heard = self._post.steady
        self._is_testing = False
        link = self.link
        if _is_routine(
            message, link.next_in, link.own_bytes, link.exchange_bytes, self._post.utc, TIME_TOLERANCE
        ):
            link.expect(link.next_in + 1)
            self._gap.last_progress = self._post.steady
            self._application.deliver(message)
        elif self._is_credible(message):
            self._receive_other(message)

    def _receive_other(self, message: Message) -> None:
        kind = message.kind
        if kind in _SESSION_KINDS and self._is_taken_out_of_turn(message):
            return
        seq = message.seq
        if seq == self.link.next_in:
            self._apply(message)
        elif seq > self.link.next_in:
            self._keep(message)
        elif not message.poss_dup:
            self.end(too_low(self.link, seq))
        elif _lacks_first_time(message):
            self._reject(message, rejects.TAG_MISSING, tag.ORIG_SENDING_TIME)

    def catch_up(self) -> bool:
        """Applies the next early message, if its turn has come."""
        gap = self._gap
        if not gap.count:
            return False
        message = gap.take(self.link.next_in)
        if message is None:
            if gap.count and self.link.next_in > gap.asked_up_to:
                self._ask_for_resend()
            return False
        if message.kind in ("A", "2") and message.fault < 0:
            self.link.expect(message.seq + 1)  # it was answered when it came
        else:
            self._apply(message)
        return True

    def tick(self) -> None:
        now = self._post.steady
        if self._gap.count and now - self._gap.last_progress >= _ASK_AGAIN_AFTER:
            self._ask_for_resend()
        if not self._interval:
            return
        patience = self._interval + self._interval // 5
        if now - self._last_heard >= 2 * patience:
            self.end(Refusal("silence", "a TestRequest went unanswered", FIX))
        elif now - self._last_heard >= patience and not self._is_testing:
            self._is_testing = True
            self.link.send("1", [tag.TEST_REQ_ID, self.link.next_out])
        elif now - self.link.last_sent >= self._interval:
            self.link.send("0", [])

    def end(self, why: Refusal | None) -> None:
        """Sends a Logout, after all that is due."""
        self._application.settle()
        self.link.send("5", [tag.TEXT, str(why) if why else ""])
        self._drop(why.code if why else "logout")

    def lose(self, cause: str) -> None:
        """Ends with no Logout, since the connection is gone."""
        self._application.settle()
        self._drop(cause)

    def receive_last_word(self, message: Message) -> None:
        """Counts the Logout that confirms ours, so that the next Logon finds no gap."""
        link = self.link
        is_own = message.fault < 0 and message.is_between(link.own_bytes, link.exchange_bytes)
        if is_own and message.kind == "5" and message.seq == link.next_in and link.outlet is None:
            link.expect(message.seq + 1)

    def _drop(self, cause: str) -> None:
        self.is_over = True
        self.link.attach(None)
        self._post.note("logged out", link=self.link.comp_id, cause=cause)
        self._application.ended()

    def _is_credible(self, message: Message) -> bool:
        """Ends the session over a message that is not surely this peer's, of now."""
        if not message.is_fix44:
            self.end(WRONG_VERSION)
        elif message.seq < 0:
            self.end(Refusal("sequence", "MsgSeqNum(34) is missing or is no number", FIX))
        elif not message.is_between(self.link.own_bytes, self.link.exchange_bytes):
            self._reject_and_end(message, rejects.WRONG_COMP_ID)
        elif is_untimely(message, self._post.utc):
            self._reject_and_end(message, rejects.WRONG_TIME)
        return not self.is_over

    def _is_taken_out_of_turn(self, message: Message) -> bool:
        """Acts on the session messages that do not wait for their number."""
        if message.fault >= 0:
            return False
        self._application.settle()
        is_old = message.seq < self.link.next_in
        if message.kind == "5":
            self._count(message)
            self.end(None)
        elif message.kind == "4" and message.text(tag.GAP_FILL_FLAG) != "Y":
            self._move_on(message, self.link.next_in)
        elif message.kind == "A" and not (is_old and message.poss_dup):
            self._log_on_again(message)
        elif message.kind == "2" and not (is_old and message.poss_dup):
            # With gaps on both sides, each would otherwise wait for the other.
            self._resend(message)
            self._count_or_keep(message)
        else:
            return False
        return True

    def _apply(self, message: Message) -> None:
        self.link.expect(message.seq + 1)
        self._gap.last_progress = self._post.steady
        if message.fault >= 0:
            self._reject(message, message.fault, message.fault_tag)
        elif message.poss_dup and _lacks_first_time(message):
            self._reject(message, rejects.TAG_MISSING, tag.ORIG_SENDING_TIME)
        elif message.kind not in _SESSION_KINDS:
            self._application.deliver(message)
        elif message.kind == "1":
            self._application.settle()
            self.link.send("0", [tag.TEST_REQ_ID, message.text(tag.TEST_REQ_ID)])
        elif message.kind == "4":
            self._move_on(message, message.seq + 1)

    def _log_on_again(self, logon: Message) -> None:
        if logon.text(tag.RESET_SEQ_NUM_FLAG) == "Y":
            self._application.log_on(logon)
        else:
            self._reject(logon, rejects.OTHER, 0)
            self._count_or_keep(logon)

    def _move_on(self, reset: Message, lowest: int) -> None:
        seq = reset.integer(tag.NEW_SEQ_NO) or 0
        if seq < lowest:
            self._reject(reset, rejects.WRONG_VALUE, tag.NEW_SEQ_NO)
        else:
            self.link.expect(seq)

    def _resend(self, request: Message) -> None:
        link = self.link
        first = request.integer(tag.BEGIN_SEQ_NO) or 0
        last = min(request.integer(tag.END_SEQ_NO) or link.next_out, link.next_out - 1)
        if not 1 <= first < link.next_out:
            self._reject(request, rejects.WRONG_VALUE, tag.BEGIN_SEQ_NO)
        elif last < first:
            self._reject(request, rejects.WRONG_VALUE, tag.END_SEQ_NO)
        elif self._outlet.backlog >= _MOST_BACKLOG:
            self.end(Refusal("resend-limit", "too many ResendRequests are waiting for their answer", FIX))
        else:
            link.cut()
            self._outlet.add(Replay(link.history, first, last, link.new_writer()))

    def _count(self, message: Message) -> None:
        if message.seq == self.link.next_in:
            self.link.expect(message.seq + 1)

    def _count_or_keep(self, message: Message) -> None:
        if message.seq > self.link.next_in and not self.is_over:
            self._keep(message)
        self._count(message)

    def _keep(self, message: Message) -> None:
        if not self._gap.keep(message):
            sentence = f"message {self.link.next_in} is missing, and at most {MOST_MESSAGES} may wait for it"
            self.end(Refusal("gap-limit", sentence, FIX))
        elif self.link.next_in > self._gap.asked_up_to:
            self._ask_for_resend()

    def _ask_for_resend(self) -> None:
        self._application.settle()
        self._gap.asked_up_to = self._gap.lowest - 1
        self._gap.last_progress = self._post.steady
        self.link.send("2", [tag.BEGIN_SEQ_NO, self.link.next_in, tag.END_SEQ_NO, 0])

    def _reject(self, message: Message, reason: int, culprit: int) -> None:
        self._application.settle()
        reject(self.link, message, reason, culprit)

    def _reject_and_end(self, message: Message, reason: int) -> None:
        self._reject(message, reason, tag.SENDING_TIME)
        self._count(message)
        self.end(rejects.describe(reason, tag.SENDING_TIME))


WRONG_VERSION: Final = Refusal("begin-string", "BeginString(8) must be FIX.4.4", FIX)


def too_low(link: Link, seq: int) -> Refusal:
    # Engines look for this wording to learn the number.
    return Refusal("sequence", f"MsgSeqNum too low, expecting {link.next_in} but received {seq}", FIX)


def is_untimely(message: Message, now: int) -> bool:
    sent = message.sending_time
    if sent < 0:
        return message.fault < 0  # before 1970; a malformed time has its own Reject
    if message.poss_dup and (message.time(tag.ORIG_SENDING_TIME) or 0) > sent:
        return True
    return abs(sent - now) > TIME_TOLERANCE


def _lacks_first_time(message: Message) -> bool:
    return message.kind != "4" and message.time(tag.ORIG_SENDING_TIME) is None
