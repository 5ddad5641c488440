"""Random well-typed expressions, as fully bracketed text."""

from dataclasses import dataclass, replace

from tests.oracle.parser import COMPARISONS, LEX


@dataclass(frozen=True)
class Symbol:
    """A name in scope. `shape` has each dimension's length, or `None` if parameters decide it."""

    name: str
    base: str
    shape: tuple = ()
    decision: bool = False


def index_domain(rng, length):
    """Some domain with `length` values."""
    start = rng.choice([-1, 0, 2])
    spaced = ", ".join(str(start + 2 * k) for k in range(length))
    choices = [f"int(1..{length})"] * 3 + [f"int({start}..{start + length - 1})", f"int({spaced})"]
    return rng.choice(choices + ["bool"] * (length == 2))


@dataclass(frozen=True)
class Expressions:
    """Makes expressions over `symbols`, nested at most about `depth` deep."""

    rng: object
    symbols: tuple
    depth: int

    @property
    def sub(self):
        return replace(self, depth=self.depth - self.rng.choice([1, 1, 2]))

    @property
    def leaf(self):
        return replace(self, depth=0)

    @property
    def constant(self):
        return replace(self.sub, symbols=tuple(s for s in self.symbols if not s.decision))

    def pick(self, *choices):
        choice = self.rng.choice(choices)
        return choice() if callable(choice) else choice

    def matching(self, base, rank):
        return [s for s in self.symbols if base in ("int", s.base) and len(s.shape) == rank]

    def bind(self, base, shape=()):
        """A fresh name, and a maker that has it in scope."""
        taken = {symbol.name for symbol in self.symbols}
        name = next(
            f"{n}{k or ''}" for k in range(9) for n in "ijk" if f"{n}{k or ''}" not in taken
        )
        return name, replace(self, symbols=(*self.symbols, Symbol(name, base, shape)))

    def scalar(self, base):
        return self.boolean() if base == "bool" else self.integer()

    def atom(self, base):
        usable = [s for s in self.symbols if base in ("int", s.base)]
        if not usable or self.rng.random() < 0.2:
            return self.pick("true", "false") if base == "bool" else f"({self.rng.randint(-2, 3)})"
        symbol = self.rng.choices(usable, [3 if s.decision else 2 for s in usable])[0]
        subscripts = ", ".join(self.subscript() for _ in symbol.shape)
        return f"{symbol.name}[{subscripts}]" if subscripts else symbol.name

    def subscript(self):
        scalars = [symbol.name for symbol in self.matching("int", 0)]
        return self.pick("1", "1", "2", "0", self.pick("1", *scalars), self.pick("2", *scalars))

    def element(self, base):
        sub = self.sub
        return self.pick(
            lambda: f"{sub.vector(base)}[{self.pick(sub.integer, sub.subscript)}]",
            lambda: f"{sub.grid(base, 2, 2)}[{sub.subscript()}, {sub.integer()}]",
        )

    def integer(self):
        if self.depth <= 0:
            return self.atom("int")
        sub, fixed = self.sub, self.constant
        return self.pick(
            lambda: self.atom("int"),
            *[lambda: f"({sub.integer()} {self.pick(*'++--**/%')} {sub.integer()})"] * 6,
            lambda: f"({self.atom('int')} ** {self.pick('2', lambda: self.atom('int'))})",
            lambda: self.pick("(-{})", "|{}|").format(sub.integer()),
            lambda: self.pick("{}", "toInt({})").format(sub.boolean()),
            lambda: f"{self.pick('sum', 'product', 'min', 'max', 'length')}({sub.vector('int')})",
            lambda: f"{self.pick('min', 'max')}({sub.integer()}, {sub.integer()})",
            lambda: self.element("int"),
            lambda: self.quantified("sum", "int"),
            lambda: self.pick(
                lambda: f"catchUndef({sub.integer()} / {sub.integer()}, {self.rng.randint(0, 2)})",
                lambda: f"count({sub.vector('int')}, {fixed.integer()})",
                lambda: f"elementId({sub.vector('int')}, {sub.integer()})",
                lambda: f"if({fixed.boolean()}, {fixed.integer()}, {fixed.integer()})",
                lambda: f"{self.pick('factorial', 'popcount')}({fixed.atom('int')})",
            ),
        )

    def comparison(self):
        sub = self.sub
        return f"({sub.integer()} {self.pick(*sorted(COMPARISONS))} {sub.integer()})"

    def boolean(self):
        if self.depth <= 0:
            named = any(symbol.base == "bool" for symbol in self.symbols)
            return self.atom("bool") if named and self.rng.random() < 0.6 else self.comparison()
        sub = self.sub
        connective = self.pick("/\\", "\\/", "\\/", "->", "<->", "xor")
        return self.pick(
            *[self.comparison] * 4,
            *[lambda: f"({sub.boolean()} {connective} {sub.boolean()})"] * 3,
            *[self.global_constraint] * 3,
            lambda: f"(!{sub.boolean()})",
            lambda: self.quantified(self.pick("forAll", "exists"), "bool"),
            lambda: f"{self.pick('and', 'or', 'xor')}({sub.vector('bool')})",
            lambda: f"({sub.integer()} in {self.domain()})",
            lambda: self.pick(
                lambda: self.element("bool"),
                lambda: f"makeTable({sub.comparison()})",
                lambda: f"catchUndef({sub.boolean()}, true)",
            ),
        )

    def global_constraint(self):
        sub, fixed, n = self.sub, self.constant.leaf, self.rng.randint(1, 3)

        def vectors(count, length=n):
            return ", ".join(sub.vector("int", length) for _ in range(count))

        def short_row():
            positions = self.rng.sample(range(1, n + 1), self.rng.randint(1, n))
            return [[position, self.rng.randint(0, 2)] for position in positions]

        values = self.rng.sample(range(-1, 3), n)
        counts = [self.rng.randint(0, 2) for _ in values]
        return self.pick(
            lambda: f"allDiff({sub.vector('int')})",
            lambda: f"alldifferent_except({sub.vector('int')}, {fixed.integer()})",
            lambda: f"({sub.vector('int')} {self.pick(*sorted(LEX))} {sub.vector('int')})",
            lambda: f"gcc({sub.vector('int')}, {values}, {vectors(1)})",
            lambda: f"{self.pick('atleast', 'atmost')}({sub.vector('int')}, {counts}, {values})",
            lambda: f"table({vectors(1)}, {fixed.grid('int', self.rng.randint(1, 4), n)})",
            lambda: f"tableshort({vectors(1)}, {[short_row(), short_row()]})",
            lambda: f"inverse({sub.successors(n)}, {sub.successors(n)})",
            lambda: f"cumulative({vectors(3)}, {sub.integer()})",
            lambda: f"disjunctive({vectors(2)})",
            lambda: f"diffn({vectors(4, 2)})",
        )

    def successors(self, length):
        """A matrix indexed by an interval, whose entries often lie in that interval."""
        start = self.rng.randint(0, 1)
        entries = [
            self.pick(self.integer, f"({self.integer()} % {length} + {start})")
            for _ in range(length)
        ]
        return f"[{', '.join(entries)}; int({start}..{start + length - 1})]"

    def domain(self):
        fixed = self.constant.leaf
        matrices = [symbol.name for symbol in self.matching("int", 1) if symbol.base == "int"]
        return self.pick(
            *[lambda: index_domain(self.rng, self.rng.randint(0, 3)).replace("bool", "{0, 2}")] * 3,
            lambda: f"int({self.rng.randint(-1, 1)}..{fixed.integer()})",
            lambda: f"int({fixed.integer()}..2, {self.rng.randint(-2, 4)})",
            lambda: self.pick(
                lambda: f"int(0..2 / {fixed.integer()})",
                lambda: f"toSet({fixed.vector('int')})",
                lambda: f"(int() union indexOf({self.pick('[5, 6; int(0, 3)]', *matrices)}))",
                lambda: f"({self.domain()} {self.pick('union', 'intersect', '-')} {self.domain()})",
                lambda: f"(int(1..) intersect int(..{fixed.integer()}))",
            ),
        )

    def binder(self):
        kind = self.rng.random()
        if kind < 0.05:
            name, inner = self.bind("int", (2,))
            return f"{name} : matrix indexed by [int(1..2)] of int(0..1)", inner
        base, domain = ("bool", "bool") if kind < 0.15 else ("int", self.domain())
        name, inner = self.bind(base)
        if kind > 0.8:
            second, inner = inner.bind(base)
            name += f", {second}"
        return f"{name} : {domain}", inner

    def quantified(self, keyword, base):
        binder, inner = self.binder()
        return f"({keyword} {binder} . {inner.sub.scalar(base)})"

    def comprehension(self, base):
        clauses, inner = [], self
        for _ in range(self.pick(1, 1, 1, 2)):
            binder, inner = inner.binder()
            clauses.append(binder)
        clauses += [inner.constant.leaf.boolean() for _ in range(self.pick(0, 0, 1, 2))]
        index = self.pick("", "", "", "; int(0..)")
        return f"[{inner.sub.scalar(base)} | {', '.join(clauses)}{index}]"

    def literal(self, items):
        index = self.pick("", "", lambda: f"; {index_domain(self.rng, len(items))}")
        return f"[{', '.join(items)}{index}]"

    def grid(self, base, rows, columns):
        named = [s.name for s in self.matching(base, 2) if s.shape == (rows, columns)]
        if named and self.rng.random() < 0.7:
            return self.pick(*named)
        cells = [", ".join(self.leaf.scalar(base) for _ in range(columns)) for _ in range(rows)]
        return self.literal([f"[{row}]" for row in cells])

    def vector(self, base, length=None):
        """A one-dimensional matrix, of any length unless one is asked for."""
        sub = self.sub
        named = [s.name for s in self.matching(base, 1) if length in (None, s.shape[0])]
        size = length or self.rng.randint(1, 3)
        choices = [*named, lambda: self.literal([sub.scalar(base) for _ in range(size)])]
        if self.depth > 0:
            choices += [
                lambda: self.pick(
                    lambda: f"{sub.grid(base, 2, size)}[{sub.subscript()}, ..]",
                    lambda: f"{sub.grid(base, size, 2)}[.., {sub.subscript()}]",
                )
            ]
        if self.depth > 0 and length is None:
            choices += [lambda: self.comprehension(base), lambda: self.reshaped(base)]
        return self.pick(*choices)

    def reshaped(self, base):
        sub = self.sub
        return self.pick(
            lambda: f"flatten({sub.grid(base, 2, 2)})",
            lambda: f"flatten(1, {sub.grid(base, 2, 2)})",
            lambda: f"cat({sub.vector(base)}, {sub.vector(base)})",
            lambda: f"list({sub.scalar(base)}, {sub.vector(base)})",
            lambda: f"([] : `matrix indexed by [int()] of {self.pick(base, 'bool')}`)",
        )
