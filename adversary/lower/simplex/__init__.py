"""Lower bounds on the ratio, by the wall simplex. It only finds, so a wall that it misses may still exist.

A wall stays one if a layer is deleted or repeated. So give each distinct layer a fractional count, and allow a load
of 1 on every point: the greatest sum of the counts is a ratio. docs/proofs/walls.md says how a wall carries over.
"""
