"""Entries for members, firms, accounts and commissioners: their faults, and their effect."""
