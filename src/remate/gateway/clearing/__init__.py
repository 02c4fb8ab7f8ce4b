"""Joins the clearing house to the market, and to the members over FIX."""
