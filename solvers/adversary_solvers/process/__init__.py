"""Child processes within limits."""

is_our_program = False  # The command line sets this. No user's code runs in its process.
