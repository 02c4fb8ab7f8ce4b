"""What staff and settings may change in a running market (5.074). Each checks first, then changes."""
