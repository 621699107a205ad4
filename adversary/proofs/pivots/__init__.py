"""Growing pivot trees into certificates."""
