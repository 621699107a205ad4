"""The compiled search for Builder's wins in the online coloring game."""
