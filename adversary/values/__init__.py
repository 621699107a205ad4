"""Value types and the few tools that every room needs, in the standard library alone."""
