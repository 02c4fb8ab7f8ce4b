"""The market clock. It never goes back."""


class Clock:
    """The wall clock, or, given a start, one that runs from there at any speed and can be set."""

    def __init__(self, start: int | None = None, speed: float = 1.0) -> None:
        self.is_settable = start is not None
        self._speed = speed
        self._time = self._origin = start or 0
        self._real_origin: int | None = None

    def read(self, real: int, floor: int) -> int:
        """Whole milliseconds. `floor` is the time that the market has reached, by whatever means."""
        if not self.is_settable:
            return max(real - real % 1000, floor)
        if self._real_origin is None or floor > self._time:
            self._origin, self._real_origin = max(self._time, floor), real
        passed = int((real - self._real_origin) * self._speed)
        self._time = max(self._origin + passed - passed % 1000, floor)
        return self._time
