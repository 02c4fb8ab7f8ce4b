"""The members' side. It knows the exchange only through its sockets."""

from remate.client.answers import Book, Claim, Fill, Level, Order, Security
from remate.client.client import Client
from remate.client.errors import (
    BadValue,
    ClientError,
    Disconnected,
    LogonRefused,
    NoAnswer,
    PasswordDue,
    Refused,
    Unreachable,
)
from remate.client.login import Login
from remate.client.private.exchange import PrivateExchange
from remate.client.session import Numbers
from remate.client.wire import Message

__all__ = [
    "BadValue",
    "Book",
    "Claim",
    "Client",
    "ClientError",
    "Disconnected",
    "Fill",
    "Level",
    "Login",
    "LogonRefused",
    "Message",
    "NoAnswer",
    "Numbers",
    "Order",
    "PasswordDue",
    "PrivateExchange",
    "Refused",
    "Security",
    "Unreachable",
]
