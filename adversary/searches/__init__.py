"""Finding, refuting and shrinking."""
