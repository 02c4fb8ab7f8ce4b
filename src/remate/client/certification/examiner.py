"""What every step is made of: asking the member for something, waiting for it, and checking it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from secrets import choice

from remate.client.certification.relay import CLOSED, GARBLED, Event, Relay, Sender
from remate.client.private.exchange import PrivateExchange
from remate.client.wire import Message

BID, OFFER = Decimal("20.00"), Decimal("20.50")

_EXCHANGE_SECONDS = 20
_NAMES = {
    "0": "Heartbeat",
    "1": "TestRequest",
    "2": "ResendRequest",
    "4": "SequenceReset",
    "5": "Logout",
    "8": "ExecutionReport",
    "9": "OrderCancelReject",
    "A": "Logon",
    "D": "NewOrderSingle",
    "F": "OrderCancelRequest",
    "G": "OrderCancelReplaceRequest",
}
_TAGS = {
    11: "ClOrdID",
    38: "OrderQty",
    40: "OrdType",
    41: "OrigClOrdID",
    43: "PossDupFlag",
    44: "Price",
    54: "Side",
    55: "Symbol",
    112: "TestReqID",
}


class Failed(Exception):
    """The client did something wrong, or nothing. The text says what."""


@dataclass(frozen=True)
class Request:
    """An instruction, in words for a person and in parts for a program."""

    text: str
    action: str
    after: int  # the MsgSeqNum of the last report, which the client must have read before it acts
    terms: Mapping[str, object] = field(default_factory=dict)


class Examiner:
    def __init__(
        self, exchange: PrivateExchange, relay: Relay, tell: Callable[[Request], None], patience: float
    ) -> None:
        self.exchange, self.relay, self.patience = exchange, relay, patience
        self._tell = tell
        self.symbol = ""
        self._start = 0  # where the step begins in the record
        self._asked = 0

    def end_step(self) -> list[Event]:
        """Returns what crossed the wire since the last step ended."""
        events = self.relay.events[self._start :]
        self._start += len(events)
        return events

    @property
    def logon(self) -> Message | None:
        """The exchange's answer that opened the session, if one is open."""
        for event in reversed(self.relay.events):
            if event.fate == CLOSED or event.message.kind == "5":
                return None
            if event.sender == "exchange" and event.message.kind == "A":
                return event.message
        return None

    def ask(self, text: str, action: str = "wait", **terms: object) -> None:
        self._asked = len(self.relay.events)
        last = 0
        for event in self.relay.events:
            if event.sender == "exchange" and event.message.kind in ("8", "9"):
                last = max(last, int(event.message[34]))
            elif event.sender == "exchange" and event.message.kind == "A" and event.message[34] == "1":
                last = 0
        self._tell(Request(text, action, last, terms))

    def expect(
        self,
        sender: Sender,
        kinds: str,
        fits: Callable[[Message], bool] = lambda message: True,
        *,
        after: Event | None = None,
        seconds: float = 0,
    ) -> Event:
        """The first such message since the last instruction, or `after` an event. `kinds` are MsgTypes."""

        def is_wanted(event: Event) -> bool:
            return event.sender == sender and event.message.kind in list(kinds) and fits(event.message)

        seconds = seconds or (self.patience if sender == "member" else _EXCHANGE_SECONDS)
        start = self._asked if after is None else after.place + 1
        event = self.relay.find(start, lambda each: is_wanted(each) or bool(fault_in(each)), seconds)
        awaited = " or ".join(f"{_NAMES[kind]} ({kind})" for kind in kinds)
        if event is None:
            raise Failed(f"the {sender} sent no {awaited} that was due, in {seconds:g} s")
        if not is_wanted(event):
            raise Failed(f"{fault_in(event)}, while the {sender}'s {awaited} was awaited")
        return event

    def await_logon(self, text: str) -> Event:
        """An engine retries by itself, so it may have tried before it was asked, and may try again."""
        self.ask(text, "logon")
        answer = self.relay.find(
            self._start, lambda event: (event.sender, event.message.kind) == ("exchange", "A"), self.patience
        )
        if answer is None:
            faults = [event for event in self.relay.events[self._start :] if fault_in(event)]
            telling = [event for event in faults if event.fate != CLOSED] or faults
            cause = f"; {fault_in(telling[0])}" if telling else ""
            raise Failed(f"no Logon (A) was accepted in {self.patience:g} s{cause}")
        return answer

    def answer_to(self, request: Event, outcome: str) -> Event:
        """`outcome` is the ExecType(150) that shows that the request was taken."""
        answer = self.expect("exchange", "89", lambda m: m[11] == request.message[11], after=request)
        if answer.message[150] != outcome:
            raise Failed(f"the exchange refused the {_NAMES[request.message.kind]}: {answer.message[58]}")
        return answer

    def ask_to_buy(self, quantity: int) -> Event:
        text = f"Enter a day limit order to buy {quantity} {self.symbol} at {BID}."
        self.ask(text, "buy", symbol=self.symbol, quantity=quantity, price=str(BID))
        order = self.expect("member", "D", lambda message: message[43] != "Y")
        check(order, {55: self.symbol, 54: 1, 40: 2, 38: quantity, 44: BID})
        return order

    def buy(self, quantity: int) -> Event:
        order = self.ask_to_buy(quantity)
        self.answer_to(order, "0")
        return order

    def ask_to_cancel(self, order: Event, text: str = "Cancel that order.") -> Event:
        self.ask(text, "cancel", symbol=self.symbol)
        cancel = self.expect("member", "F")
        check(cancel, {41: order.message[11]}, "a refused request does not change an order's id")
        return cancel

    def hit(self, quantity: int) -> str:
        """Another member sells to the client's order. Returns the trade's number."""
        sale = self.exchange.counterparty.order("sell", quantity, self.symbol, BID, tif="ioc")
        if sale.filled != quantity:
            raise Failed("the order was no longer in the book, though no change to it had been asked for")
        return sale.fills[0].trade

    def fill(self, quantity: int) -> Event:
        trade = self.hit(quantity)
        return self.expect("exchange", "8", lambda message: message[527] == trade)

    def check_holding(self, shares: int, because: str) -> None:
        """The client shows what it made of its reports by selling what it thinks it holds."""
        text = f"Sell all the shares of {self.symbol} that you now hold, in one day limit order at {OFFER}."
        self.ask(text, "flatten", symbol=self.symbol, price=str(OFFER))
        sale = self.expect("member", "D")
        check(sale, {55: self.symbol, 54: 2})
        check(sale, {38: shares}, because)
        self.answer_to(sale, "0")


def some_shares() -> int:
    """Not known beforehand, so that a client can pass only by reading its reports."""
    return choice(range(110, 400, 10))


def check(event: Event, wanted: Mapping[int, object], because: str = "") -> None:
    message = event.message
    for tag, value in wanted.items():
        if not _is_same(message[tag], value):
            found = f"{_TAGS[tag]}({tag}) of the {_NAMES[message.kind]} was {message[tag] or 'missing'}"
            raise Failed(f"{found}, and {value} was due{f': {because}' if because else ''}")


def _is_same(text: str, value: object) -> bool:
    try:
        return text == value if isinstance(value, str) else Decimal(text) == value
    except InvalidOperation:
        return False


def fault_in(event: Event) -> str:
    """What is wrong at any step, unless that step is waiting for it."""
    message = event.message
    if event.fate == CLOSED:
        return f"the {event.sender} closed the connection"
    if event.fate == GARBLED:
        return f"the {event.sender} sent what is not FIX 4.4: {event.detail}"
    if message.kind in ("3", "j"):
        return f"the {event.sender} rejected message {message[45]}: {message[58] or 'it gave no reason'}"
    if message.kind == "5":
        return f"the {event.sender} logged out: {message[58] or 'it gave no reason'}"
    return ""
