"""Witnesses and verdicts as JSON."""
