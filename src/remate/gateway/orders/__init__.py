"""Orders: from FIX requests, through the filters and the engine, to reports."""
