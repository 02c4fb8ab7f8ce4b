"""Reads a data folder, running or not: reports, explanations, verification and replays."""
