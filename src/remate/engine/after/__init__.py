"""After the trade: cancellations, claims, corporate actions and warrants (5.076 to 5.089)."""
