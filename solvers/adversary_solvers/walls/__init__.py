"""Walls without geometry."""
