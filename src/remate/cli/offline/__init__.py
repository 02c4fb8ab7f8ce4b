"""What the commands that read a data folder share."""
