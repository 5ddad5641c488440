"""The parts of `loop-invariant`: moves of terms across a quantifier, in either direction."""
