"""Witnesses built without a solver."""
