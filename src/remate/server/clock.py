"""The market clock. It never goes back."""


class Clock:
    """The wall clock, or, given a start, one that runs from there at any speed and can be set."""

    def __init__(self, start: int | None = None, speed: float = 1.0) -> None:
        self.is_settable = start is not None
        self._speed = speed
        self._time = self._origin = start or 0
        self._steady_origin: int | None = None

    def start(self, utc: int) -> int:
        """Where it would begin in a new market."""
        return self._origin if self.is_settable else utc

    def read(self, utc: int, steady: int, floor: int) -> int:
        """Whole milliseconds. `floor` is the time that the market has reached, by whatever means.

        `steady` never jumps, so correcting the machine's time does not move a clock that was set.
        """
        if not self.is_settable:
            return max(utc - utc % 1000, floor)
        if self._steady_origin is None or floor > self._time:
            self._origin, self._steady_origin = max(self._time, floor), steady
        passed = int((steady - self._steady_origin) * self._speed)
        self._time = max(self._origin + passed - passed % 1000, floor)
        return self._time
