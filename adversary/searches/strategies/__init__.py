"""One file for each strategy. Its `offer` says when it applies, and what it may conclude."""
