"""Solver input. Each module has the `NATIVE` kinds of its format and a `write`."""
