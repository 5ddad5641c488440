"""The fix: declare a name for a repeat, and use it at each occurrence."""

import re
from itertools import pairwise
from typing import NamedTuple

from inseam.diagnostics import Fix
from inseam.rules.subexpressions.bounds import Bounds, Interval, UnboundedError
from inseam.rules.subexpressions.definedness import conditions_at_uses, must_be_defined
from inseam.rules.subexpressions.formulas import Formulas
from inseam.rules.subexpressions.occurrences import Occurrence
from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Code, Level
from inseam.semantics.typed import BOOL, INT, Expr, Form, Op, Symbol
from inseam.source.spans import Edit, insertion
from inseam.terms.term import Term

# Solvers take 32-bit domains at most, and nobody reads a bound that fills two lines.
_LARGEST_BOUND = 2**30
_LONGEST_RANGE = 160
# These can be an error where a guard no longer shields them, or cannot stand inside `<->`.
_IMMOVABLE = ("factorial", "circuit", "cumulative", "disjunctive")
_REST_OF_LINE = re.compile(r"[ \t]*(\$[^\r\n]*)?(?=[\r\n])")


class _Axis(NamedTuple):
    """An index domain of the new matrix."""

    variable: str
    text: str
    domain: Term
    widened: Interval | None = None  # unless it is the variable's own domain


class Extractor:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._bounds = Bounds(context, Formulas(context), {})
        self._name = context.rewriter.fresh_name("shared")
        model = context.model
        self._declarations = model.of(Form.GIVEN, Form.LETTING, Form.FIND, Form.WHERE)
        self._constraints = model.of(Form.CONSTRAINT)

    def fix(self, occurrences: list[Occurrence]) -> Fix | None:
        """None unless the solutions are sure to stay one to one."""
        expr = occurrences[0].expr
        if self._context.model.such_that is None or not self._declarations:
            return None
        if any(part.op is Op.CALL and part.value in _IMMOVABLE for part in expr.walk()):
            return None
        try:
            columns = zip(*[occurrence.variables for occurrence in occurrences], strict=True)
            axes = [self._axis(variables) for variables in columns]
            fix = (self._find if expr.decision else self._letting)(occurrences, axes)
        except UnboundedError:
            return None
        if fix is None:
            return None
        edits = sorted([*fix.edits, *self._uses(occurrences)], key=lambda edit: edit.span)
        if any(first.span.end > second.span.start for first, second in pairwise(edits)):
            return None
        return fix._replace(edits=tuple(edits))

    def _axis(self, variables: tuple[Symbol, ...]) -> _Axis:
        """A domain that holds all values of `variables`, and depends on no bound variable."""
        normal, name = self._context.normal, variables[0].name
        domains = [variable.domain for variable in variables if variable.domain is not None]
        if variables[0].type.dimensions:
            raise UnboundedError
        if len({normal.domain(domain) for domain in domains}) == 1 and self._is_fixed(domains[0]):
            return _Axis(name, self._text(domains[0]), normal.domain(domains[0]))
        if variables[0].type != INT:
            raise UnboundedError
        hull = self._bounds.hull([self._bounds.of(domain) for domain in domains])
        widened = self._context.table.interval(*map(self._bounds.formulas.in_model, hull))
        return _Axis(name, f"int({self._range(hull)})", widened, hull)

    def _is_fixed(self, domain: Expr) -> bool:
        defined = self._context.normal.meaning(domain).defined
        return not domain.free and self._context.prover.proves(defined)

    def _text(self, expr: Expr) -> str:
        return self._context.rewriter.brief(expr.span, expr.span.end - expr.span.start)

    def _range(self, interval: Interval) -> str:
        text = "..".join(self._bounds.formulas.write(end).within(Level.SUM) for end in interval)
        numbers = [abs(end) for end in interval if not isinstance(end, Term)]
        if len(text) > _LONGEST_RANGE or max(numbers, default=0) > _LARGEST_BOUND:
            raise UnboundedError
        return text

    def _is_total(self, first: Occurrence, axes: list[_Axis]) -> bool:
        """Whether the expression is defined in every cell."""
        if first.expr.type == BOOL:
            return True
        context = self._context
        names = {
            variable: context.table.variable_in(("axis", place), axis.domain, variable.type == BOOL)
            for place, (variable, axis) in enumerate(zip(first.variables, axes, strict=True))
        }
        return context.prover.proves(context.normal.meaning(first.expr, names).defined)

    def _letting(self, occurrences: list[Occurrence], axes: list[_Axis]) -> Fix | None:
        context, first = self._context, occurrences[0]
        # A literal whose size does not fit its index domain is an error only in a letting.
        if len(axes) > 1 or any(part.indexed_by for part in first.expr.walk()):
            return None
        if not self._is_total(first, axes):
            return None
        code = first.code(context.rewriter)
        value = code.text
        for axis in axes:
            value = f"[{code.within(Level.IMPLIES)} | {axis.variable} : {axis.text}; {axis.text}]"
        declaration = self._declare(f"letting {self._name} = {value}")
        return Fix(f"Extract into `letting {self._name}`", True, (declaration,))

    def _find(self, occurrences: list[Occurrence], axes: list[_Axis]) -> Fix | None:
        context, first = self._context, occurrences[0]
        code = first.code(context.rewriter)
        cell = self._use(first.variables)
        conditions: list[Edit] | None = []
        if first.expr.type == BOOL:
            domain, definition = "bool", f"{cell} <-> {code.within(Level.COMPARISON)}"
        else:
            pairs = zip(first.variables, axes, strict=True)
            ranges = {variable: axis.widened for variable, axis in pairs if axis.widened}
            interval = Bounds(context, self._bounds.formulas, ranges).of(first.expr)
            domain, definition = (
                f"int({self._range(interval)})",
                f"{cell} = {code.within(Level.SUM)}",
            )
            required = not axes and any(must_be_defined(context, each) for each in occurrences)
            if not required and not self._is_total(first, axes):
                # An undefined cell is pinned to 0, so that it adds no solutions.
                conditions = conditions_at_uses(context, occurrences)
                definition = f"{cell} = catchUndef({code.text}, 0)"
                domain = f"int({self._with_zero(interval)})"
        if conditions is None:
            return None
        if axes:
            domain = f"matrix indexed by [{', '.join(axis.text for axis in axes)}] of {domain}"
        loops = "".join(f"forAll {axis.variable} : {axis.text} . " for axis in axes)
        edits = self._declare(f"find {self._name} : {domain}"), self._state(loops + definition)
        title = f"Extract into `find {self._name}`, a new variable"
        return Fix(title, False, (*edits, *conditions))

    def _with_zero(self, interval: Interval) -> str:
        hull = self._bounds.hull([interval, Interval(0, 0)])
        exact = hull.low == interval.low and (hull.high == interval.high or hull.low == 0)
        return self._range(hull) if exact else f"0, {self._range(interval)}"

    def _use(self, variables: tuple[Symbol, ...]) -> str:
        indices = ", ".join(variable.name for variable in variables)
        return f"{self._name}[{indices}]" if indices else self._name

    def _uses(self, occurrences: list[Occurrence]) -> list[Edit]:
        context = self._context
        edits = []
        for occurrence in occurrences:
            use = self._use(occurrence.variables)
            negated = occurrence.negated != occurrences[0].negated
            code = Code(f"!{use}", Level.NOT) if negated else Code(use)
            edits += occurrence.replace(context.rewriter, context.parent(occurrence.host), code)
        return edits

    def _declare(self, text: str) -> Edit:
        last = self._declarations[-1].span
        return self._after(last.end, text, self._context.rewriter.indentation(last.start))

    def _state(self, text: str) -> Edit:
        such_that = self._context.model.such_that
        assert such_that is not None
        if not self._constraints:
            return self._after(such_that.end, text, "  ")
        indentation = self._context.rewriter.indentation(self._constraints[0].span.start)
        return self._after(such_that.end, f"{text},", indentation)

    def _after(self, offset: int, text: str, indentation: str) -> Edit:
        """Insert on a line of its own, unless the line goes on with more than a comment."""
        rewriter = self._context.rewriter
        rest = _REST_OF_LINE.match(rewriter.text, offset)
        if rest is None:
            return insertion(offset, f" {text}")
        return insertion(rest.end(), f"{rewriter.newline}{indentation}{text}")
