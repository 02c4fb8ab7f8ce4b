"""The safety net (Asigna 900 to 931): what happens when somebody does not pay."""
