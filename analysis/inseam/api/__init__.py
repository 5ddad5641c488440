"""What the top-level names of `inseam` stand for. No internal type passes through them."""
