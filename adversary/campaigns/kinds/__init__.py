"""The kinds of question, one file each, and what they share."""
