"""What can go wrong between a member and the exchange."""


class ClientError(Exception):
    """The base of them all."""


class BadValue(ClientError, ValueError):
    """FIX cannot carry a value. Nothing was sent."""


class Unreachable(ClientError):
    """No connection was made. Nothing was sent."""


class Disconnected(ClientError):
    """The session has ended. A request that was under way may or may not have been taken."""


class NoAnswer(ClientError):
    """The exchange did not answer. The request may or may not have been taken."""


class Refused(ClientError):
    """The exchange said no. `text` is its own `code: sentence (article)`."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.text = text
        self.code = text.partition(":")[0]


class LogonRefused(Refused):
    """The Logon was turned down, and the link is as it was."""


class PasswordDue(Refused):
    """The exchange takes nothing from this operator until `change_password`."""
