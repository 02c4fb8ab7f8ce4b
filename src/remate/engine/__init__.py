"""The rulebook: books, prices and trades. No I/O, no clock and no FIX."""
