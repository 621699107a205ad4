"""Formulas, engines and child processes. Nothing here knows what an interval is."""
