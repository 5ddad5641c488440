"""From text to a tree with spans. Broken text is ordinary input."""
