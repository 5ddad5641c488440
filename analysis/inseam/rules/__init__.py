"""One file per rule: its explanation, its check and its fixes."""
