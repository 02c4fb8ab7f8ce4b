"""What members ask of the market. Each request has a check, and a change that cannot fail."""
