"""The load harness behind `remate bench`."""
