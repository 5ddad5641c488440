"""Text that does not parse: what was meant, how to say so, and how to go on reading."""
