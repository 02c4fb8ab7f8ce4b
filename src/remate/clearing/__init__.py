"""The clearing house for futures. No I/O, clock or FIX. `facade.Clearing` is the way in."""
