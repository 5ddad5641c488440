"""One normal form, shared by the rules and the compiler.

Two expressions get the same term if they differ only by the names of bound variables or by
associativity, commutativity, negation, De Morgan, Horn clauses, distributivity and linear
arithmetic. Terms are total, so these laws always hold for them. Where an expression can be
undefined, that is a separate condition, and the nearest Boolean is conjoined with it.
"""
