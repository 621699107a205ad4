"""Constraints: the built-in ones, loading, the view of a model, and the self-check."""
