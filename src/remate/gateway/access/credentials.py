"""Checking a password, which both a Logon and a change of password begin with."""

from abc import abstractmethod
from typing import Final

from mypy_extensions import mypyc_attr

from remate.config.settings import AccessSettings
from remate.engine.refusal import Refusal
from remate.gateway.access.bars import check_operator
from remate.gateway.access.operator import Operator
from remate.gateway.access.passwords import hash_password, matches
from remate.gateway.errand import Errand
from remate.gateway.fix.reader import Message
from remate.gateway.stored.records import PasswordFailed, PasswordSet
from remate.gateway.venue import Venue

LONGEST_PASSWORD: Final = 128

BAD_CREDENTIALS: Final = Refusal(
    "credentials", "SenderCompID(49), Username(553) and Password(554) do not go together", "5.024"
)
LOCKED: Final = Refusal("locked", "this operator is locked until the exchange's staff unlock it", "5.027")
PASSWORD_DUE: Final = Refusal(
    "password-due", "change the password first, with a UserRequest (35=BE, 924=3, 925)", "5.025"
)


def read_password(message: Message, field: int) -> str:
    return as_typed(message.text(field))


def as_typed(text: str) -> str:
    """Engines send letters beyond ASCII as UTF-8 or as Latin-1; both mean the same text."""
    try:
        return text.encode("latin-1").decode()
    except UnicodeDecodeError:
        return text


def check_new_password(password: str, access: AccessSettings) -> Refusal | None:
    if access.min_password_length <= len(password) <= LONGEST_PASSWORD:
        return None
    sentence = f"a password has {access.min_password_length} to {LONGEST_PASSWORD} characters"
    return Refusal("weak-password", sentence, "5.027")


@mypyc_attr(allow_interpreted_subclasses=True)  # the console has its own
class PasswordCheck(Errand):
    def __init__(self, venue: Venue, operator: Operator, password: str) -> None:
        self.venue = venue
        self.operator = operator
        self.is_right = False
        self._password = password
        self._password_hash = operator.password_hash

    def work(self) -> None:
        # Guesses that queued up behind the one that locked the operator cost nothing.
        self.is_right = not self.operator.is_locked and matches(self._password_hash, self._password)

    def finish(self) -> None:
        # Staff may have shut the operator out, or removed it, while the hash was being worked out.
        bar = check_operator(self.venue.state.directory, self.operator)
        if bar is not None or self.operator.is_locked:
            self.conclude(bar or LOCKED)
        elif self.operator.password_hash != self._password_hash:
            self.conclude(BAD_CREDENTIALS)
        elif self.is_right:
            self.conclude(None)
        else:
            self.venue.submit(PasswordFailed(self.operator.name))
            self.venue.post.note(
                "wrong password", operator=self.operator.name, locked=self.operator.is_locked
            )
            self.conclude(BAD_CREDENTIALS)

    @abstractmethod
    def conclude(self, refusal: Refusal | None) -> None: ...


@mypyc_attr(allow_interpreted_subclasses=True)
class PasswordChange(PasswordCheck):
    def __init__(self, venue: Venue, operator: Operator, old: str, new: str) -> None:
        super().__init__(venue, operator, old)
        self._new = new
        self._new_hash = ""

    def work(self) -> None:
        super().work()
        if self.is_right:
            self._new_hash = hash_password(self._new)

    def store_new(self) -> None:
        self.venue.submit(PasswordSet(self.operator.name, self._new_hash, "operator"))
        self.venue.post.note("password changed", operator=self.operator.name)
