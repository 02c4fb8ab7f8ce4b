"""FIX: sessions, credentials, pre-trade filters, reports and market data. No I/O."""
