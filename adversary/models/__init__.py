"""A scope as formulas."""
