"""Runs of intervals of any length that are made by joins: programs, and caps."""
