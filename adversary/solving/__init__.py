"""The one loop, which narrows the bracket of a question."""
