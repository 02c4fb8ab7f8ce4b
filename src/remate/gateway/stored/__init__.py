"""What the journal and the snapshots hold, and how the state becomes that."""
