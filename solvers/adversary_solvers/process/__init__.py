"""Child processes within limits."""
