"""The clearing house's verbs."""
