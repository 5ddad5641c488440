"""What `index-out-of-range` and `division-by-zero` share."""
