"""Adversaries that watch the colors, and only then choose the next interval."""
