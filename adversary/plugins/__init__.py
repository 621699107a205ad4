"""A user's code: naming it, loading it, and blaming it for its own faults."""
