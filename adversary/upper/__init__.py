"""What can refute."""
