"""The data folder: its lock, the journal, snapshots and recovery. docs/storage.md has the formats."""
