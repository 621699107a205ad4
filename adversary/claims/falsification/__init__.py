"""Searching for counterexamples, and within a case of the paper's proof."""
