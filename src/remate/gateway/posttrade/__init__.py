"""After the trade, over FIX: trade capture, claims and exercise notices."""
