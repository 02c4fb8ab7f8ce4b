"""Call auctions (5.060 to 5.072)."""
