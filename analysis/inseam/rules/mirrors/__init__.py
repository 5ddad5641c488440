"""The parts of `weak-guard`: finding symmetries, and writing the order that breaks them."""
