"""The language server: it asks the library and converts the answers."""
