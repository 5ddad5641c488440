"""Explanations of what reading a model or its parameters reports."""

EXPLANATIONS = {
    "syntax-error": """The text does not follow the grammar of Essence Prime (error).

        Reading goes on at the next constraint or statement, so the rest of the file is still
        checked. A habit from another language, such as `==` or `&&`, comes with a fix.
        """,
    "unknown-name": """A name is used that is not declared at that point (error).

        Names are case-sensitive, and must be declared before their first use. If a similar name
        exists, a fix offers it.
        """,
    "duplicate-name": """A name is declared while it is already in use (error).

        Essence Prime has no shadowing: a quantifier's variable cannot have the name of a `given`,
        a `letting`, a `find` or the variable of a quantifier around it.
        """,
    "type-error": """An expression is of the wrong kind for its place (error).

        A Boolean counts as 0 or 1 wherever an integer is wanted, but an integer is never a
        Boolean. A matrix needs one index for each dimension. Domains, `letting`, `where` and the
        guards of a comprehension cannot depend on a `find`.
        """,
    "repeated-letting": """A `letting` names something that already has a value (warning).

        Savile Row ignores it without a word, and keeps the first value.
        """,
    "invalid-constant": """A constant has no value, or an illegal one (error).

        Examples are a `letting` that divides by zero, a matrix that does not fit its index
        domain, an infinite domain for a `find`, and a number beyond 64 bits.
        """,
    "invalid-parameter": """A parameter file does not fit its model (error).

        Each `given` needs exactly one `letting`, of the right type and size, and each `where` of
        the model must hold.
        """,
    "parameter-outside-domain": """A parameter's value is not in its declared domain (warning).

        Savile Row does not check this for a single number. Inseam's findings and safe fixes hold
        for the values that the domain allows.
        """,
    "unused-parameter": """A parameter file sets a name that is no `given` of the model (warning).

        The value is ignored, so the name is often misspelt.
        """,
    "implied-constraint": """The other constraints imply this one on this instance (hint).

        Removing it alone leaves the solutions as they are, but only for these parameters. Two
        constraints may each imply the other, so remove one at a time. An implied constraint may
        still help the solver to prune its search, and for these reasons there is no fix.
        """,
}
