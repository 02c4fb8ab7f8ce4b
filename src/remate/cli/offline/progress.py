"""How far a long reading has got, on a terminal only."""

import sys
import time

_FIRST_SECONDS = 1.0
_EVERY_SECONDS = 0.2
_ERASE = "\r\x1b[K"


class Progress:
    def __init__(self) -> None:
        self._is_wanted = sys.stderr.isatty()
        self._due = time.monotonic() + _FIRST_SECONDS
        self._is_shown = False
        self._pass, self._share = 1, 0.0

    def show(self, share: float) -> None:
        if not self._is_wanted:
            return
        self._pass += share < self._share
        self._share = share
        if (now := time.monotonic()) >= self._due:
            self._due, self._is_shown = now + _EVERY_SECONDS, True
            _overwrite(f"Reading the journal, pass {self._pass}: {share:.0%}")

    def clear(self) -> None:
        if self._is_shown:
            self._is_shown = False
            _overwrite("")


def _overwrite(line: str) -> None:
    print(_ERASE + line, end="", file=sys.stderr, flush=True)
