"""Lower bounds on the ratio, by the wall simplex. docs/walls.md describes it."""
