"""The search for weighings. docs/weighings.md describes it."""
