"""The FIX session layer: sequence numbers, heartbeats, gaps and resends."""
