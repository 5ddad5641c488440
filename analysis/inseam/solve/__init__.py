"""Running solvers on a flat model."""
