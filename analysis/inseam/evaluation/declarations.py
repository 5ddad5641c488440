"""Evaluating the statements of one file in order."""

from collections.abc import Iterator
from typing import NamedTuple

from inseam.evaluation.budget import Budget
from inseam.evaluation.errors import EvaluationError, InfiniteDomain, TooLarge, Unavailable
from inseam.evaluation.evaluator import Evaluator
from inseam.evaluation.fitting import Levels, Misfit
from inseam.evaluation.foresight import Foresight, SizeLimits
from inseam.evaluation.legality import illegal_parts
from inseam.evaluation.literals import locate, stated_indices
from inseam.evaluation.matrices import wrong_size
from inseam.evaluation.program import Program, is_plain_data
from inseam.evaluation.values import Domain, Matrix, MatrixDomain, Value
from inseam.semantics.typed import INT, Expr, Form, Model, Op, Statement, Symbol

# Looking into constraints is a courtesy, since compiling finds the same faults.
_CONSTRAINT_BUDGET = 200_000


class FalseWhere(EvaluationError):
    """The condition of a `where` is false."""


class Failure(NamedTuple):
    """`inputs` are the expressions whose values led to `fault`."""

    fault: EvaluationError
    inputs: tuple[Expr, ...]
    statement: Statement


class Declarations:
    """The values of a file's names. A statement is passed over if a name it uses has none.

    With `is_model` false, the lettings are parameters: plain data is left as it is written, and
    the size of a literal is not checked, since a `given` will replace its index domains.
    With `limits`, a statement that is sure to pass one fails at once.
    """

    def __init__(
        self, model: Model, budget: Budget, limits: SizeLimits | None, *, is_model: bool
    ) -> None:
        self.model = model
        self.values: dict[Symbol, Value] = {}
        self.domains: dict[Symbol, Domain] = {}
        self.budget = budget
        self.evaluator = Evaluator(Program(self.values, self.domains, budget))
        spare = Budget(min(budget.limit, _CONSTRAINT_BUDGET))
        self._prober = Evaluator(Program(self.values, self.domains, spare))
        self._is_model = is_model
        self._foresight = limits and Foresight(self.values, self.domains, limits)

    def evaluate(self, statement: Statement) -> Iterator[Failure]:
        """Evaluate any statement, although a `given` gets no value here."""
        if not statement.clean:
            return
        try:
            if self._foresight:
                for expr in statement.exprs:
                    self._foresight.count_iterations(expr)
            if statement.form is Form.LETTING:
                for symbol in statement.symbols:
                    self._letting(symbol, statement.exprs[-1])
            elif statement.form is Form.FIND:
                self._find(statement)
            elif statement.form is Form.WHERE:
                if not self.evaluator.value(statement.exprs[0]):
                    raise FalseWhere("this `where` is false", statement.exprs[0].span)
            elif statement.form is Form.GIVEN:
                self.evaluator.defined(statement.exprs[0], "the domain of this `given`")
            else:
                yield from self._probe(statement)
        except Unavailable:
            yield from self._probe(statement)
        except EvaluationError as fault:
            yield Failure(fault, _inputs(fault, statement), statement)

    def _probe(self, statement: Statement) -> Iterator[Failure]:
        for expr in statement.exprs:
            for inputs, fault in illegal_parts(self._prober, expr):
                yield Failure(fault, inputs, statement)

    def _letting(self, symbol: Symbol, expr: Expr) -> None:
        if not self._is_model and is_plain_data(symbol):
            return
        is_reindexed_data = expr.op is Op.DATA and symbol.domain and symbol.domain.type.dimensions
        value = (
            expr.value if is_reindexed_data else self.evaluator.defined(expr, f"`{symbol.name}`")
        )
        domain = None
        if symbol.domain is not None:
            domain = self.evaluator.defined(symbol.domain, f"the domain of `{symbol.name}`")
        if isinstance(domain, MatrixDomain):
            try:
                value = Levels(value, symbol.name, self.budget, expr).reindexed(domain)
            except Misfit as misfit:
                span = locate(expr, misfit.path, self.model.text)
                raise EvaluationError(str(misfit), span) from None
        elif self._is_model and isinstance(value, Matrix):
            for _, written, matrix in stated_indices(expr, value):
                if matrix.index.size != len(matrix.items):
                    message = wrong_size("the matrix", len(matrix.items), matrix.index)
                    raise EvaluationError(message, written.span)
        self.values[symbol] = value

    def _find(self, statement: Statement) -> None:
        subject = f"the domain of `{statement.symbols[0].name}`"
        domain = self.evaluator.defined(statement.exprs[0], subject)
        if not domain.is_finite:
            raise InfiniteDomain(subject, statement.exprs[0].span)
        self.domains.update(dict.fromkeys(statement.symbols, domain))
        if self._foresight:
            self._foresight.count_variables(statement, domain)


def _inputs(fault: EvaluationError, statement: Statement) -> tuple[Expr, ...]:
    """A scalar without free variables fails by itself; for anything else, the statement does."""
    if isinstance(fault, TooLarge):
        return fault.inputs
    for expr in statement.exprs:
        for part in expr.walk():
            if part.span == fault.span and part.type == INT and not part.free:
                return (part,)
    return statement.exprs
