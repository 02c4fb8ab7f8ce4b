"""Each report turns the record into rows."""
