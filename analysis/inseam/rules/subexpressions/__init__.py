"""Finding repeated expressions, and extracting them."""
