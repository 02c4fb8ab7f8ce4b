"""What the commands that talk to a running exchange share."""
