"""A model with one name of each kind, for tests to add a line to."""

from inseam.semantics.analysis import analyse

HEADER = "language ESSENCE' 1.0\n"
DECLARATIONS = (
    HEADER
    + """given n : int(1..)
letting D be domain int(1..n)
letting costs = [[1, 2], [3, 4]]
find x, y : D
find b : bool
find queen : matrix indexed by [D] of D
find grid : matrix indexed by [D, D] of bool
"""
)


def with_constraint(constraint):
    return f"{DECLARATIONS}such that\n{constraint}\n"


def with_declaration(declaration):
    return f"{DECLARATIONS}{declaration}\nsuch that true\n"


def accepted(text):
    model = analyse(text)
    assert model.diagnostics == []
    assert all(statement.clean for statement in model.statements)
    return model


def only_diagnostic(text):
    diagnostics = analyse(text).diagnostics
    assert len(diagnostics) == 1, diagnostics
    return diagnostics[0]
