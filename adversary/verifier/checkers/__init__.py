"""One checker for each method of proof."""
