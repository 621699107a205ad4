"""The wall simplex: stacks layers of runs under a load of 1 on each cell. docs/walls.md describes it."""
