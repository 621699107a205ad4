"""What only finds."""
