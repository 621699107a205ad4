"""The wall simplex: stacks layers of runs under a load of 1 on each cell.

A layer gains if the prices of its cells sum to less than 1. It may enter at any height where its runs meet every lower
layer, and no run of a higher layer lies in one of its gaps.
"""
