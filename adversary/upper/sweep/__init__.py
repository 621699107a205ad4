"""Upper bounds at one omega for intervals of any length, by a sweep from left to right."""
