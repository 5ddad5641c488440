"""From a tree to a typed model: names, types, constants and parameters."""
