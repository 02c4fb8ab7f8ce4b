"""The verbs that act on members, their operators and their links."""
