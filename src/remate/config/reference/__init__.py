"""Reference data: listings, corporate actions, rates, dividends and holidays."""
