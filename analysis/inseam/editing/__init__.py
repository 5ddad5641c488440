"""What an editor asks about a text, which may be half typed."""
