from collections.abc import Callable

from remate.gateway.access.passwords import hash_password
from remate.gateway.errand import Errand


class Hashing(Errand):
    """Hashes some named passwords, and hands on the hashes under the same names."""

    def __init__(self, passwords: dict[str, str], then: Callable[[dict[str, str]], None]) -> None:
        self._passwords = passwords
        self._then = then
        self._hashes: dict[str, str] = {}

    def work(self) -> None:
        self._hashes = {name: hash_password(password) for name, password in self._passwords.items()}

    def finish(self) -> None:
        assert len(self._hashes) == len(self._passwords)
        self._then(self._hashes)
