"""Text as users store it: decoding, lines, spans and edits."""
