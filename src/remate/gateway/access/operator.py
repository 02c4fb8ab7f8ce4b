"""A person or program that logs on (Operador), and the state of its password (5.022 to 5.028)."""

from msgspec import Struct

from remate.config.settings import AccessSettings, OperatorSettings
from remate.engine.times import DAY


class Operator(Struct, forbid_unknown_fields=True):
    settings: OperatorSettings
    password_hash: str = ""
    configured_hash: str = ""  # of the password in the settings, to notice when that changes
    password_time: int = 0
    is_first_password: bool = True
    must_change: bool = False
    failures: int = 0
    is_locked: bool = False  # by wrong passwords
    has_contingency: bool = False  # 5.023.03

    @property
    def name(self) -> str:
        return self.settings.name

    @property
    def operates(self) -> bool:
        """Whether it is one of the staff who may change things."""
        return self.settings.member is None and self.settings.role == "operate"

    def set_password(self, password_hash: str, set_by: str, now: int, access: AccessSettings) -> None:
        self.password_hash = password_hash
        self.password_time = now
        self.is_first_password = set_by != "operator"
        self.must_change = self.is_first_password and access.change_first_password
        if set_by == "settings":
            self.configured_hash = password_hash
        self.unlock()

    def log_on(self, now: int, access: AccessSettings) -> None:
        # 5.025. Expiry is judged at a Logon, so that the clock alone never stops a session in mid-flow.
        is_expired = access.password_days > 0 and now >= self.password_time + access.password_days * DAY
        self.must_change = is_expired or (self.is_first_password and access.change_first_password)
        self.failures = 0

    def fail(self, access: AccessSettings) -> None:
        self.failures += 1
        if 0 < access.max_wrong_passwords <= self.failures:
            self.is_locked = True

    def unlock(self) -> None:
        self.failures = 0
        self.is_locked = False
