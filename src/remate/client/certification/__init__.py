"""The test of a member's own FIX client (5.074 X), judged only by what crosses the wire."""
