"""The search for pair weighings: upper bounds for intervals of bounded length."""
