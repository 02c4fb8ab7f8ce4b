"""The ordinary day: positions, limits, margin, calls, collateral, settlement and delivery."""
