"""Simulated members, and the scenarios of `remate demo`. They trade through FIX sessions like any member."""
