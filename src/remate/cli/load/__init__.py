"""The parts of `remate bench`."""
