"""Where orders wait that the lit book alone cannot keep."""
