"""Runs a recorded day under other rules."""
