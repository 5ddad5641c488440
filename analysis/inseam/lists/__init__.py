"""List formulas: conjunctions of literals over `cons`, `car`, `cdr` and `atom`."""
