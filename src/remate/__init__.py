"""Remate: a securities exchange that speaks FIX 4.4 and follows the Mexican rulebook."""

__version__ = "0.1.0"
