"""The coloring game: strategies with which Builder beats every online algorithm."""
