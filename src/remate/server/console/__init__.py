"""The console: live market data for anyone, and every command for staff who log in."""
