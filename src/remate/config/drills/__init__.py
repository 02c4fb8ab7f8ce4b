"""Described states for `remate drill`: their reader, and an example for each sequence."""
