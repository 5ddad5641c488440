"""Explanations of the rules for list formulas."""

EXPLANATIONS = {
    "unsatisfiable-core": """Some literals or constraints cannot all hold (warning).

        In a list formula, the marked literals contradict each other, and the message gives the
        steps: `a = b, f(a) != f(b)`. The core is minimal unless the message says otherwise: take
        out any one literal and the rest of it is satisfiable. Each has a fix that removes it.
        That changes the meaning, so the fix is opt-in.

        In a model, the rule finds equalities, disequalities, strict orders and `allDiff` that
        contradict each other, such as `x = y, m[x] != m[y]`. It looks at the model as you type,
        and at the unrolled instance on save. When solving finds no solution, the rule marks the
        core of that instance: the constraints that conflict.
        """,
    "implied-literal": """A literal of a list formula follows from the others (warning).

        In `a = b, f(a) = f(b)` the second literal adds nothing. The safe fix removes it, and
        removing all that are flagged leaves an equivalent formula. The search has a budget, so
        a large formula may have implied literals that are not flagged.
        """,
    "uninterpreted-function": """A list formula applies `select` or `store` (warning).

        They are functions like any other here, without the axioms of arrays. So
        `select(store(a, i, v), i) != v` is satisfiable.
        """,
}
