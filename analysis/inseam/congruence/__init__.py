"""Congruence closure with explanations, for any language whose terms are applications."""
