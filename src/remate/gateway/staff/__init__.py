"""Staff commands, which travel as Email messages on an admin link."""
