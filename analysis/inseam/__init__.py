"""Analysis of constraint models."""
