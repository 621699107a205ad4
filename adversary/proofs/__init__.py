"""Bounds for every omega: `prove` and `ratio`."""
