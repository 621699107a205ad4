"""Sharing out time and cores, and recording what comes back."""
