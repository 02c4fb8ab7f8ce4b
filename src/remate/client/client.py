"""A blocking client: each call sends one request and returns its answer, or raises `Refused`."""

import json
import secrets
from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path
from typing import Any, Self

from remate.client import terms
from remate.client.answers import BOOK_ENTRIES, Book, Claim, Order, Security
from remate.client.connection import Connection
from remate.client.errors import BadValue, Disconnected, NoAnswer, PasswordDue, Refused
from remate.client.session import Numbers, Session
from remate.client.terms import Price
from remate.client.wire import Fields, Message, Value, timestamp, utf8

_SYMBOLS_A_REQUEST = 100


class Client:
    """One logged-on link, for one thread. Leaving a `with` block logs out.

    >>> with Client("ALFA-CLI", "alfa-op", password) as alfa:
    ...     order = alfa.order("buy", 100, "AMX B", "19.50")
    ...     alfa.cancel(order)
    """

    def __init__(
        self,
        link: str,
        operator: str,
        password: str,
        *,
        host: str = "127.0.0.1",
        port: int = 9880,
        target: str = "BMV",
        tls: bool = False,
        ca_file: Path | str | None = None,
        numbers: Numbers | None = None,
        reset: bool = False,
        heartbeat: int = 30,
        timeout: float = 10,
    ) -> None:
        """Connects and logs on.

        `numbers` carries on from a former client's, and what was missed is then in the first `sync`.
        `reset` sends 141=Y instead, which discards every report that the link has not read.
        Heartbeats go out only during a call: a client that stays idle needs `heartbeat=0`.
        `ca_file` implies `tls`.
        """
        if reset and numbers is not None:
            raise BadValue("give numbers to carry on, or reset to start again, but not both")
        self._operator = operator
        # Conditions that a replace must restate and that no report gives back, by order.
        self._unreported: dict[str, Fields] = {}
        connection = self._connection = Connection(host, port, tls, ca_file, timeout)
        self._session = Session(connection, link, target, numbers or Numbers(), heartbeat, timeout)
        try:
            self._session.log_on(operator, password, reset)
        except BaseException:
            connection.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.logout()

    @property
    def numbers(self) -> Numbers:
        return Numbers(self._session.next_out, self._session.next_in)

    @property
    def is_connected(self) -> bool:
        """As of the last call: a lost connection shows only when it is used."""
        return self._connection.is_open

    def logout(self) -> None:
        """Does nothing if the session has already ended."""
        self._session.log_out()

    def order(
        self,
        side: str,
        quantity: int,
        symbol: str,
        price: Price | None = None,
        *,
        type: str = "limit",
        tif: str = "day",
        until: date | None = None,
        show: int | None = None,
        offset: int = 0,
        short: str = "",
        self_trade_id: str = "",
        self_trade_cancels: str = "incoming",
        account: str = "",
        client_id: str = "",
    ) -> Order:
        """Enters an order. `side` is buy or sell, and `type` is a key of `terms.TYPES`.

        `tif` is day, ioc, fok or gtc; `until` takes its place, with a last day or a time of today.
        `show` makes an iceberg. `short` is own, client, market-maker or warrant-hedge.
        """
        conditions = [*_conditions(type, tif, until, show, short)]
        conditions += terms.prevention_fields(self_trade_id, self_trade_cancels)
        fields = [(1, account), *_subject(symbol, side, short), (60, timestamp()), (38, quantity)]
        fields += [*terms.type_fields(type, price, offset), *conditions]
        order = Order.from_reports(*self.ask("D", 11, fields, client_id))
        if order.left and (self_trade_id or tif == "gtc"):
            self._unreported[order.id] = conditions
        return order

    def cancel(self, order: Order) -> Order:
        return self._change("F", order, [])

    def cancel_all(self, symbol: str = "") -> int:
        """Cancels this link's orders, on one symbol or all, and counts them. Their reports come unasked."""
        answer = self.ask("q", 11, [(530, 1 if symbol else 7), (55, symbol), (60, timestamp())])[-1]
        if answer[531] == "0":
            raise Refused(answer[58])
        return int(answer[533])

    def replace(self, order: Order, *, quantity: int | None = None, price: Price | None = None) -> Order:
        """`quantity` is the new total, fills included. Later calls need the order that this returns."""
        fields: list[tuple[int, Value]] = [(38, order.quantity if quantity is None else quantity)]
        fields += terms.type_fields(order.type, order.price if price is None else price, order.offset)
        conditions = self._unreported.get(order.id)
        fields += conditions or _conditions(order.type, order.tif, order.until, order.show, order.short)
        return self._change("G", order, fields)

    def status(self, order: Order) -> Order:
        fields = [(11, order.client_id), *_subject(order.symbol, order.side, order.short)]
        report = self.ask("H", 790, fields)[-1]
        if report[39] == "8":
            raise Refused(report[58])
        return Order.from_reports(report)

    def cross(
        self,
        quantity: int,
        symbol: str,
        price: Price,
        *,
        kind: str = "cross",
        buyer: str = "",
        seller: str = "",
        short: str = "",
        period: tuple[datetime, datetime] | None = None,
    ) -> tuple[Order, Order]:
        """Reports a trade between two accounts of this member. Returns the purchase and the sale."""
        legs = [_leg("buy", quantity, buyer, ""), _leg("sell", quantity, seller, short)]
        times = zip((9005, 9006), map(terms.utc_text, period or ()), strict=False)
        orders = {order.side: order for order in self._report(legs, symbol, price, [(9002, kind), *times])}
        return orders["buy"], orders["sell"]

    def block(
        self,
        side: str,
        quantity: int,
        symbol: str,
        price: Price,
        member: str,
        *,
        account: str = "",
        short: str = "",
    ) -> Order:
        """Proposes a block to another member, or confirms the one that it has proposed."""
        legs = [_leg(side, quantity, account, short)]
        return self._report(legs, symbol, price, [(9002, "block"), (9004, member)])[0]

    def phase(self, symbol: str) -> str:
        return self.ask("e", 324, [(55, symbol), (263, 0)])[-1][625]

    def open_orders(self) -> list[Order]:
        """This link's, in the order of entry."""
        return [Order.from_reports(m) for m in self.ask("AF", 584, [(585, 7)]) if m[39] != "8"]

    def ask_to_cancel(self, trade: int | str | Order, cause: str) -> Claim:
        """Asks the other member to agree. `trade` is a trade's number, or an order for all its trades."""
        return self._claim(0, trade, cause)

    def confirm_cancellation(self, trade: int | str) -> Claim:
        """Agrees to the other member's request. Staff then decide."""
        return self._claim(2, trade)

    def decline_cancellation(self, trade: int | str) -> Claim:
        return self._claim(3, trade)

    def claim_error(self, trade: int | str | Order, cause: str) -> Claim:
        """Asks staff to review a trade, or all the trades of an order, as the result of an error."""
        return self._claim(6, trade, cause)

    def book(self, symbol: str, depth: int = 0) -> Book:
        """`depth` is the number of price levels a side; 0 gives them all."""
        return self.books([symbol], depth)[0]

    def books(self, symbols: Sequence[str], depth: int = 0) -> list[Book]:
        kinds = [(269, kind) for kind in BOOK_ENTRIES]
        wanted: Fields = [(263, 0), (264, depth), (267, len(kinds)), *kinds]
        snapshots = []
        for start in range(0, len(symbols), _SYMBOLS_A_REQUEST):
            part = [(55, symbol) for symbol in symbols[start : start + _SYMBOLS_A_REQUEST]]
            snapshots += self.ask("V", 262, [*wanted, (146, len(part)), *part])
        return [Book.from_snapshot(snapshot) for snapshot in snapshots]

    def securities(self) -> list[Security]:
        return [Security.from_entry(entry) for m in self.ask("x", 320, [(559, 4)]) for entry in m.group(55)]

    def change_password(self, old: str, new: str) -> None:
        fields: Fields = [(924, 3), (553, self._operator), (554, utf8(old)), (925, utf8(new))]
        answer = self.ask("BE", 923, fields)[-1]
        if answer[926] != "5":
            raise Refused(answer[927])

    def command(self, verb: str, /, **names: object) -> dict[str, Any]:
        """Gives a staff command, on an admin link. An underscore in a name stands for a hyphen."""
        lines = [(58, utf8(f"{name.replace('_', '-')}={value}")) for name, value in names.items()]
        email = self.ask("C", 164, [(94, 0), (147, verb), (33, len(lines)), *lines])[-1]
        answer: dict[str, Any] = json.loads(email[58])
        if email[147] != "ok":
            raise Refused(answer["error"])
        return answer

    def sync(self) -> list[Message]:
        """All that has come unasked up to now, such as the fills of resting orders."""
        self._session.sync()
        messages = list(self._session.inbox)
        self._session.inbox.clear()
        return messages

    def receive(self, seconds: float) -> Message | None:
        """The next message that came unasked, waiting that long for one."""
        self._session.wait(seconds)
        return self._session.inbox.popleft() if self._session.inbox else None

    def ask(self, kind: str, id_tag: int, fields: Fields, request_id: str = "") -> list[Message]:
        """Sends any request, with its id in `id_tag`, and returns the answers that carry the same id."""
        request_id = request_id or secrets.token_hex(8)
        inbox, earlier = self._session.inbox, len(self._session.inbox)
        number = str(self._session.send(kind, [(id_tag, request_id), *fields]))
        try:
            self._session.sync()
        except Disconnected:
            # A staff command may end its own session, and is answered first.
            if kind != "C" or all(message[id_tag] != request_id for message in inbox):
                raise
        news = [inbox.pop() for _ in range(len(inbox) - earlier)][::-1]
        answers = [m for m in news if m[id_tag] == request_id or (m.kind in ("3", "j") and m[45] == number)]
        refusals = [m for m in answers if m.kind in ("3", "j", "9", "Y") or m[150] == "8"]
        taken = set(refusals or answers)
        inbox.extend(message for message in news if message not in taken)
        if refusals:
            text = refusals[0][58]
            raise PasswordDue(text) if text.startswith("password-due:") else Refused(text)
        if not answers:
            raise NoAnswer(f"the exchange gave no answer to the message of type {kind}")
        return answers

    def _claim(self, step: int, trade: int | str | Order, cause: str = "") -> Claim:
        subject = (37, trade.id) if isinstance(trade, Order) else (527, trade)
        ack = self.ask("AE", 571, [(487, 1), (856, step), subject, (58, cause)])[-1]
        if ack[939] != "0":
            raise Refused(ack[58])
        return Claim.from_ack(ack)

    def _change(self, kind: str, order: Order, changes: Fields) -> Order:
        fields = [(41, order.client_id), *_subject(order.symbol, order.side, order.short), (60, timestamp())]
        return Order.from_reports(*self.ask(kind, 11, [*fields, *changes]))

    def _report(self, legs: list[Fields], symbol: str, price: Price, more: Fields) -> list[Order]:
        fields = [(549, 1), (550, 0), (552, len(legs)), *(field for leg in legs for field in leg)]
        reports = self.ask("s", 548, [*fields, (55, symbol), (60, timestamp()), (40, 2), (44, price), *more])
        ids = dict.fromkeys(report[37] for report in reports)
        return [Order.from_reports(*(report for report in reports if report[37] == each)) for each in ids]


def _subject(symbol: str, side: str, short: str) -> Fields:
    return [(55, symbol), (54, terms.side_code(side, short))]


def _conditions(kind: str, tif: str, until: date | None, show: int | None, short: str) -> Fields:
    return [*terms.duration_fields(kind, tif, until), (111, show), *terms.short_fields(short)]


def _leg(side: str, quantity: int, account: str, short: str) -> Fields:
    names = [(54, terms.side_code(side, short)), (11, secrets.token_hex(8)), (1, account)]
    return [*names, (38, quantity), *terms.short_fields(short)]
