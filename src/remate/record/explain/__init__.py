"""Tells one order's life, for `remate explain`."""
