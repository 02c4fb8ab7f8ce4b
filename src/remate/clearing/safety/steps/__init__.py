"""What each step of a sequence does."""
