"""How staff watch a running exchange: its log, and the counts and timings behind /metrics."""
