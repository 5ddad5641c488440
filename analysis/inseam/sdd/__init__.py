"""Exact solution counts, by compiling to sentential decision diagrams (SDDs).

The C library may exit or exhaust memory, so whatever builds a diagram belongs in the worker.
This file and `result` import nothing heavy.
"""
