"""A small trading terminal on QuickFIX. examples/README.md says how to run it.

QuickFIX looks after the session: heartbeats, gaps and resends. What is left to the application is here.
Orders and holdings change only when the exchange says so, never when a request is sent.
"""

import argparse
import os
import shlex
import sys
import uuid
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from threading import RLock

import quickfix as fix

BUY, SELL = "1", "2"
USAGE = """Commands, with a symbol in quotes:
  buy SYMBOL QUANTITY PRICE      sell SYMBOL QUANTITY PRICE
  cancel SYMBOL                  its newest open order
  leave SYMBOL QUANTITY          replace that order, so that this many shares stay open
  flatten SYMBOL PRICE           sell all that was bought
  logout"""
EVENTS = {"0": "accepted", "4": "cancelled", "5": "replaced", "8": "refused", "C": "expired", "I": "status"}


@dataclass
class Order:
    client_id: str
    symbol: str
    side: str
    price: str
    filled: int


def read(message, tag):
    return message.getField(tag) if message.isSetField(tag) else ""


def say(text):
    sys.stdout.write(f"{text}\n")
    sys.stdout.flush()


class Trader(fix.Application):
    def __init__(self, username, password):
        super().__init__()
        self.credentials = {553: username, 554: password}
        self.lock = RLock()  # QuickFIX calls from a thread of its own
        self.orders = {}  # the open ones, by OrderID(37)
        self.fills = {}  # shares bought, or sold if negative, by ExecID(17)
        self.holdings = Counter()

    def onCreate(self, session):
        self.session = session

    def onLogon(self, session):
        say("logged on")

    def onLogout(self, session):
        say("disconnected")

    def toAdmin(self, message, session):
        if message.getHeader().getField(35) == "A":
            for tag, value in self.credentials.items():
                message.setField(tag, value)

    def fromAdmin(self, message, session):
        if message.getHeader().getField(35) in ("3", "5") and read(message, 58):
            say(f"the exchange says: {read(message, 58)}")

    def toApp(self, message, session):
        pass

    def fromApp(self, message, session):
        header = message.getHeader()
        with self.lock:
            news = self.take_report(message) if header.getField(35) == "8" else "refused"
            say(f"#{header.getField(34)} {news} {read(message, 58)}".rstrip())

    def take_report(self, report):
        kind, symbol, side = read(report, 150), read(report, 55), read(report, 54)
        if int(read(report, 151)):
            order = Order(read(report, 11), symbol, side, read(report, 44), int(read(report, 14)))
            self.orders[read(report, 37)] = order
        else:
            self.orders.pop(read(report, 37), None)
        if kind == "F":
            shares = self.fills[read(report, 17)] = int(read(report, 32)) * (1 if side == BUY else -1)
            self.holdings[symbol] += shares
            return f"filled {abs(shares)} {symbol} at {read(report, 31)}, holding {self.holdings[symbol]}"
        if kind == "H":
            self.holdings[symbol] -= self.fills.pop(read(report, 19), 0)
            return f"trade cancelled in {symbol}, holding {self.holdings[symbol]}"
        return f"{EVENTS.get(kind, kind)} {symbol}, {read(report, 151)} open"

    def buy(self, symbol, quantity, price):
        self.send("D", {55: symbol, 54: BUY, 38: int(quantity), 40: 2, 44: price})

    def sell(self, symbol, quantity, price):
        self.send("D", {55: symbol, 54: SELL, 38: int(quantity), 40: 2, 44: price})

    def flatten(self, symbol, price):
        self.sell(symbol, self.holdings[symbol], price)

    def cancel(self, symbol):
        order = self.newest(symbol)
        self.send("F", {41: order.client_id, 55: symbol, 54: order.side})

    def leave(self, symbol, quantity):
        order = self.newest(symbol)
        total = order.filled + int(quantity)  # OrderQty(38) includes what is filled
        self.send("G", {41: order.client_id, 55: symbol, 54: order.side, 38: total, 40: 2, 44: order.price})

    def newest(self, symbol):
        with self.lock:
            orders = [order for order in self.orders.values() if order.symbol == symbol]
        if not orders:
            raise ValueError(f"there is no open order in {symbol}")
        return orders[-1]

    def send(self, kind, fields):
        message = fix.Message()
        message.getHeader().setField(35, kind)
        message.setField(fix.TransactTime())
        for tag, value in {11: uuid.uuid4().hex, **fields}.items():
            message.setField(tag, str(value))
        fix.Session.sendToTarget(message, self.session)


def load_settings(options):
    """The stock dictionary is all that Remate needs. The store keeps the sequence numbers between runs."""
    values = {
        "ConnectionType": "initiator",
        "SocketConnectHost": options.host,
        "SocketConnectPort": options.port,
        "SocketNodelay": "Y",
        "HeartBtInt": options.heartbeat,
        "ReconnectInterval": 1,
        "NonStopSession": "Y",
        "StartTime": "00:00:00",
        "EndTime": "00:00:00",
        "FileStorePath": options.store,
        "DataDictionary": options.dictionary,
    }
    dictionary, settings = fix.Dictionary(), fix.SessionSettings()
    for key, value in values.items():
        dictionary.setString(key, str(value))
    settings.set(dictionary)
    settings.set(fix.SessionID("FIX.4.4", options.sender, "BMV"), dictionary)
    return settings


def read_options():
    parser = argparse.ArgumentParser(epilog="The password is in REMATE_PASSWORD.")
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=int, default=9880)
    parser.add_argument("--sender", default="ALFA1")
    parser.add_argument("--username", default="alfa-op")
    parser.add_argument("--heartbeat", type=int, default=30)
    parser.add_argument("--store", default="store")
    parser.add_argument("--dictionary", default=Path(sys.prefix, "share", "quickfix", "FIX44.xml"))
    if not os.getenv("REMATE_PASSWORD"):
        parser.error("put the operator's password in REMATE_PASSWORD")
    return parser.parse_args()


def obey(trader, line):
    try:
        verb, *words = shlex.split(line)
        if verb not in ("buy", "sell", "cancel", "leave", "flatten"):
            raise ValueError(f"there is no command {verb}")
        getattr(trader, verb)(*words)
    except (TypeError, ValueError) as error:
        say(f"{error}\n{USAGE}")


def main(kind=Trader):
    options = read_options()
    trader, settings = kind(options.username, os.environ["REMATE_PASSWORD"]), load_settings(options)
    store = fix.FileStoreFactory(settings)
    initiator = fix.SocketInitiator(trader, store, settings)
    say(USAGE)
    initiator.start()
    try:
        for line in filter(None, map(str.strip, sys.stdin)):
            if line == "logout":
                break
            obey(trader, line)
    finally:
        initiator.stop()


if __name__ == "__main__":
    main()
