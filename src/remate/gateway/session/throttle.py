"""The rate limit of a link (5.074 III and IV)."""

from remate.engine.times import SECOND


class Throttle:
    """Lets through at most `rate` messages in any one second; all of them if `rate` is 0."""

    def __init__(self, rate: int) -> None:
        self.rate = rate
        self._passed: list[int] = []  # the times of the last `rate` messages, as a ring
        self._oldest = 0

    def admits(self, now: int) -> bool:
        if not self.rate:
            return True
        if len(self._passed) < self.rate:
            self._passed.append(now)
            return True
        if now - self._passed[self._oldest] < SECOND:
            return False
        self._passed[self._oldest] = now
        self._oldest = (self._oldest + 1) % self.rate
        return True
