"""A local search over instances, which needs nothing but the colors of each and whether it is allowed."""
