"""Market data: snapshots, increments and the security list."""
