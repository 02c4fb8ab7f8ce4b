"""One security's book: price levels, ticks, ranges, matching and the figures of the day."""
