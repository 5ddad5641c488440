"""Runs the declarations of a model against its parameter file."""

from dataclasses import replace
from math import inf

from tests.oracle.errors import Illegal, TooLarge, require
from tests.oracle.evaluate import LARGEST_LOOP, Cell, evaluate, finite
from tests.oracle.parser import parse
from tests.oracle.typecheck import INT, check, element_of, fits
from tests.oracle.values import Matrix, MatrixDomain, Undefined, build, cells

STAGE = {"minimising": 1, "maximising": 1, "such that": 2}


class Instance:
    """Names with their types (`scope`) and values (`env`); a `find` holds `Cell`s."""

    def __init__(self, statements, parameters=None):
        self.scope, self.env = {}, {}
        self.finds, self.constraints = [], []
        self.objective = self.best_of = None
        self.parameters = parameters
        for statement in statements:
            try:
                getattr(self, statement.kind.replace(" ", "_"))(*statement.parts)
            except Undefined:
                raise Illegal(f"a {statement.kind} statement is undefined") from None

    def declare(self, name, declared_type, value):
        require(name not in self.scope, f"{name} is already declared")
        self.scope[name], self.env[name] = declared_type, value

    def letting(self, name, domain, expression):
        if name in self.scope and name not in self.finds:
            return
        found = check(expression, self.scope)
        require(not found.decision, f"{name} must be constant")
        value = evaluate(expression, self.env)
        declared = element_of(domain, self.scope) if domain else found
        if domain and declared.indices:
            value = reindexed(value, evaluate(domain, self.env).indices)
            found = replace(found, indices=declared.indices)
        self.declare(name, found, value)

    def given(self, names, domain_node):
        for name in names:
            require(name in self.parameters.env, f"{name} has no value")
            found, value = self.parameters.scope[name], self.parameters.env[name]
            if domain_node.kind == "matrix_domain":
                self.infer_bounds(domain_node.parts[0], value)
            declared = element_of(domain_node, self.scope)
            domain = evaluate(domain_node, self.env)
            if declared.indices:
                value, domain = reindexed(value, domain.indices), domain.base
                entries_fit = declared.base == "int" or found.base == "bool" or not cells(value)
                require(entries_fit, f"{name} must hold Booleans")
            else:
                require(found == declared, f"{name} has the wrong type")
            require(all(cell in domain for cell in cells(value)), f"{name} is outside its domain")
            self.declare(name, declared, value)

    def infer_bounds(self, indices, value):
        """Define each undeclared name that stands alone as a bound, from the value's length."""
        for index in indices:
            require(isinstance(value, Matrix), "the parameter has too few dimensions")
            if index.kind == "int" and [part.kind for part in index.parts] == ["range"]:
                low, high = index.parts[0].parts
                for bound, other, sign in ((high, low, 1), (low, high, -1)):
                    if other and bound and bound.kind == "name" and bound.parts[0] not in self.env:
                        check(other, self.scope, "0'")
                        inferred = evaluate(other, self.env) + sign * (len(value) - 1)
                        self.declare(bound.parts[0], INT, inferred)
            value = next(iter(value), value)

    def find(self, names, domain_node):
        declared = replace(element_of(domain_node, self.scope), decision=True)
        domain = evaluate(domain_node, self.env)
        if not isinstance(domain, MatrixDomain):
            domain = MatrixDomain((), domain)
        indices = [finite(index) for index in domain.indices]
        require(domain.base.size() != inf, "a find needs a finite domain")
        if domain.cell_count() > LARGEST_LOOP:
            raise TooLarge("a matrix has too many cells")
        for name in names:
            self.declare(name, declared, build(indices, lambda: Cell(domain.base)))
            self.finds.append(name)

    def where(self, condition):
        check(condition, self.scope, "b0'")
        require(evaluate(condition, self.env), "a where condition is false")

    def branching(self, *expressions):
        for expression in expressions:
            check(expression, self.scope)

    def heuristic(self):
        """The search order has no bearing on the solutions."""

    def minimising(self, objective):
        found = check(objective, self.scope)
        require(fits(found, "0") or fits(found, "1"), "the objective has the wrong type")
        self.objective, self.best_of = objective, min

    def maximising(self, objective):
        self.minimising(objective)
        self.best_of = max

    def such_that(self, *constraints):
        for constraint in constraints:
            check(constraint, self.scope, "b0")
        self.constraints = constraints


def reindexed(value, indices):
    require(isinstance(value, Matrix) == bool(indices), "the matrix has the wrong depth")
    if not indices:
        return value
    first, *rest = indices
    # A plain `int` takes its index values from the data.
    index = value.index if first.ranges == ((-inf, inf),) else finite(first)
    require(len(index) == len(value), "the matrix has the wrong size")
    inner = tuple(map(finite, rest)) if all(each.size() != inf for each in rest) else ()
    return Matrix(index, tuple(reindexed(row, rest) for row in value), inner)


def instantiate(model_text, param_text):
    lettings = parse(param_text or "", needs_header=False)
    require(all(each.kind == "letting" for each in lettings), "parameters must be lettings")
    require(len({each.parts[0] for each in lettings}) == len(lettings), "a parameter is repeated")
    statements = parse(model_text, needs_header=True)
    stages = [STAGE.get(statement.kind, 0) for statement in statements]
    in_order = stages == sorted(stages) and stages.count(1) <= 1 and stages.count(2) == 1
    require(in_order, "declarations, at most one objective and one `such that` come in that order")
    return Instance(statements, Instance(lettings))
