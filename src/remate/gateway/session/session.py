"""One connection's FIX session, from its first byte to its last. Bytes go in, and an outlet fills."""

from typing import Final

from remate.config.settings import NetworkSettings
from remate.engine.refusal import Refusal
from remate.engine.times import SECOND
from remate.gateway.fix import tag
from remate.gateway.fix.dictionary import DICTIONARY, WRITTEN_FORMS
from remate.gateway.fix.reader import Message, Reader, TooLarge
from remate.gateway.fix.writer import Writer
from remate.gateway.session import rejects
from remate.gateway.session.application import Application
from remate.gateway.session.conversation import WRONG_VERSION, Conversation, is_untimely, too_low
from remate.gateway.session.link import Link
from remate.gateway.session.outlet import Due, Outlet
from remate.gateway.session.post import Post
from remate.gateway.session.rejects import FIX

# A connection's share of one round, so that a busy one cannot keep the others waiting.
_TURN_MESSAGES: Final = 1024
_TURN_BYTES: Final = 1024 * 1024
_LONGEST_HEARTBEAT: Final = 86_400
_next: Final = Reader.next  # a method would be looked up by name for each message


class Session:
    def __init__(
        self, exchange: str, limits: NetworkSettings, application: Application, post: Post, address: str
    ) -> None:
        self.outlet = Outlet(post.outlets)
        self.is_waiting = False  # for slow work, before which no further message may be read
        self._exchange = exchange
        self._limits = limits
        self._application: Application | None = application  # None once the connection is gone
        self._post = post
        self._address = address
        self._reader = Reader(DICTIONARY, limits.max_message_bytes)
        self._conversation: Conversation | None = None
        self._is_shut = False
        self._deadline = post.steady + limits.logon_seconds * SECOND

    @property
    def has_logged_on(self) -> bool:
        return self._conversation is not None

    @property
    def is_over(self) -> bool:
        """Whether the connection should close once its outlet is empty."""
        return self._is_shut or (self._conversation is not None and self._conversation.is_over)

    @property
    def unread(self) -> int:
        return len(self._reader)

    def feed(self, data: bytes) -> None:
        if not self._is_shut:
            self._reader.feed(data)

    def take_turn(self) -> bool:
        """Acts on what was fed. True if it stopped early, and wants another turn in the next round."""
        try:
            for _ in range(_TURN_MESSAGES):
                if self.is_waiting or self._is_shut or not self._step():
                    return False
                if self._conversation is not None and self._conversation.link.has_written(_TURN_BYTES):
                    break
        except TooLarge:
            sentence = f"a message may have at most {self._limits.max_message_bytes} bytes"
            self._shut(Refusal("too-large", sentence, "5.074 III"))
            return False
        return True

    def tick(self) -> None:
        self.outlet.tick()
        if self.is_over:
            return
        if self._conversation is not None:
            self._conversation.tick()
        elif self._post.steady >= self._deadline:
            self._shut(Refusal("no-logon", "no Logon came in time", FIX))

    def accept(self, link: Link, logon: Message, resets: bool) -> bool:
        """Lets in a Logon whose credentials are good, unless the link's state forbids it."""
        refusal = self._check_logon(logon) or self._check_link(link, logon, resets)
        if refusal is not None:
            self.refuse(logon, refusal)
            return False
        if self._conversation is None:
            assert self._application is not None
            self._conversation = Conversation(link, self.outlet, self._application, self._post)
        self._conversation.begin(logon, resets)
        return True

    def refuse(self, logon: Message, refusal: Refusal) -> None:
        """A failed Logon changes nothing in the link, so a Logout that explains it is outside the numbering.

        Engines count it all the same, and would then skip one of the link's real messages. So it goes only to
        a peer that is starting afresh, or whose numbers are already wrong.
        """
        sender = logon.text(tag.SENDER_COMP_ID)[:64]
        if self._conversation is None and sender and (logon.seq <= 1 or refusal.code == "sequence"):
            writer = Writer(WRITTEN_FORMS, self._exchange.encode(), sender.encode("latin-1"))
            writer.add("5", 1, self._post.utc, [tag.TEXT, str(refusal)])
            self.outlet.add(Due(writer.take()))
        self._post.note("logon refused", link=sender, peer=self._address, cause=str(refusal))
        self.log_out(refusal)
        self._is_shut = True

    def log_out(self, why: Refusal) -> None:
        """Ends the session from our side."""
        if self._conversation is None:
            self._is_shut = True
        elif not self._conversation.is_over:
            self._conversation.end(why)

    def lose(self, cause: str) -> None:
        """The connection is gone."""
        conversation = self._conversation
        if conversation is not None and not conversation.is_over:
            conversation.lose(cause)
        if conversation is not None and self._reader.garbled:
            self._post.note("garbled input", link=conversation.link.comp_id, times=self._reader.garbled)
        self._is_shut = True
        # The server makes no full collection, so a cycle through the application would be kept for ever.
        self._application = None
        self._conversation = None

    def _shut(self, why: Refusal) -> None:
        """Ends the session, and reads nothing more. Before a Logon, only the log can say why."""
        if self._conversation is None:
            self._post.note("logon refused", peer=self._address, cause=str(why))
        self.log_out(why)
        self._is_shut = True

    def _step(self) -> bool:
        conversation = self._conversation
        if conversation is None:
            return self._read_logon()
        if not conversation.is_over and conversation.catch_up():
            return True
        message = _next(self._reader)
        if message is None:
            return False
        if conversation.is_over:
            conversation.receive_last_word(message)
        else:
            conversation.receive(message)
        return True

    def _read_logon(self) -> bool:
        logon = self._reader.next()
        if self._reader.garbled:
            self._shut(Refusal("no-logon", "the first bytes are not a well-formed FIX message", FIX))
        elif logon is not None:
            refusal = self._check_logon(logon)
            if refusal is None:
                assert self._application is not None
                self._application.log_on(logon)
            else:
                self.refuse(logon, refusal)
        return logon is not None

    def _check_logon(self, logon: Message) -> Refusal | None:
        if not logon.is_fix44:
            return WRONG_VERSION
        if logon.kind != "A":
            return Refusal("no-logon", "the first message must be a Logon", FIX)
        if logon.fault >= 0:
            return rejects.describe(logon.fault, logon.fault_tag)
        if logon.text(tag.TARGET_COMP_ID) != self._exchange:
            return Refusal("comp-id", f"TargetCompID(56) must be {self._exchange}", FIX)
        if is_untimely(logon, self._post.utc):
            return rejects.describe(rejects.WRONG_TIME, tag.SENDING_TIME)
        if logon.integer(tag.ENCRYPT_METHOD) != 0:
            return Refusal("wrong-value", "EncryptMethod(98) must be 0", FIX)
        if not 0 <= (logon.integer(tag.HEART_BT_INT) or 0) <= _LONGEST_HEARTBEAT:
            return Refusal("wrong-value", f"HeartBtInt(108) must be 0 to {_LONGEST_HEARTBEAT}", FIX)
        if logon.seq < 1 or (logon.seq > 1 and logon.text(tag.RESET_SEQ_NUM_FLAG) == "Y"):
            return Refusal("sequence", "MsgSeqNum(34) starts at 1, and is 1 on a Logon with 141=Y", FIX)
        return None

    def _check_link(self, link: Link, logon: Message, resets: bool) -> Refusal | None:
        if link.outlet is not None and link.outlet is not self.outlet:
            return Refusal("in-use", f"{link.comp_id} is already logged on", FIX)
        if logon.seq < link.next_in and not resets:
            return too_low(link, logon.seq)
        return None
