"""Intervals as people type, paste and tabulate them."""
