"""Trades that a member brings ready-made: crosses, blocks, exceptions, registrations and offerings."""
