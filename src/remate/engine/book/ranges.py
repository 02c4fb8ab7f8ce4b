"""One security's static and dynamic limits (10.008 to 10.010). A price on a limit is inside."""

from remate.engine.book.editions import widths
from remate.engine.book.figures import Figures
from remate.engine.book.grid import Grid
from remate.engine.day.standing import Standing
from remate.engine.listing import Listing
from remate.engine.prices import UNLIMITED, WHOLE, to_price
from remate.engine.rules import Rules
from remate.engine.times import MINUTE, NEVER


class Ranges:
    """Where there is no range, its limits are 0 and UNLIMITED."""

    def __init__(self, listing: Listing, rules: Rules, grid: Grid, standing: Standing, now: int) -> None:
        static, self._dynamic, self._dynamic_small = widths(listing, rules)
        for change in standing.range_changes:
            if change.start <= now < change.end and change.static is not None:
                static = change.static
            if change.start <= now < change.end and change.dynamic is not None:
                self._dynamic = self._dynamic_small = change.dynamic
        self._grid = grid
        self._small_below = to_price(rules.ranges.small_below)
        self._span = rules.ranges.average_minutes * MINUTE
        self.static_low, self.static_high = self._limits(standing.static_base, 1, static)
        self.dynamic_low, self.dynamic_high = 0, UNLIMITED
        # Inside both ranges.
        self.low, self.high = self.static_low, self.static_high
        self.good_until = -1

    def refresh(self, figures: Figures, now: int) -> None:
        """Fixes the dynamic base for an order that arrives now."""
        if now <= self.good_until:
            return
        average = figures.average
        average.move_on(now - self._span)
        oldest = average.oldest
        total, count = (figures.reference, 1) if oldest is None else (average.total, average.count)
        self.good_until = NEVER if oldest is None else oldest.time + self._span
        width = self._dynamic_small if total < self._small_below * count else self._dynamic
        self.dynamic_low, self.dynamic_high = self._limits(total, count, width)
        self.low = max(self.static_low, self.dynamic_low)
        self.high = min(self.static_high, self.dynamic_high)

    def _limits(self, total: int, count: int, width: int) -> tuple[int, int]:
        if not width:
            return 0, UNLIMITED
        low = self._grid.nearest(total * (WHOLE - width), count * WHOLE)
        return low, self._grid.nearest(total * (WHOLE + width), count * WHOLE)
