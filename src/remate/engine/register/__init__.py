"""What the market remembers of its orders and trades. All that is over is kept as packed bytes."""
