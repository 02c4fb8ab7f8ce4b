"""The verbs, by subject. Each module lists its own in `VERBS`."""
