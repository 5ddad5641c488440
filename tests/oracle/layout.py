"""Writes generated models the many ways people do: brackets, spacing, breaks and comments."""

from dataclasses import dataclass

from tests.oracle.parser import ARROWS, COMPARISONS, LEVEL, parse_expression

HEADER = "language ESSENCE' 1.0\n"
NEGATE, POWER, NOT, ATOM = range(max(LEVEL.values()) + 1, max(LEVEL.values()) + 5)
SPELLINGS = {"forAll": "forall", "allDiff": "alldifferent", "->": "=>", "<->": "<=>"}
COMMENTS = ["note", "i != j, (really", "forAll k : D . x[k]", "größe ≤ 𝑛", "such that"]


@dataclass(frozen=True)
class Generated:
    """A model and at least one legal parameter file (only a header if it has no `given`)."""

    model_text: str
    param_texts: list


def parameter_file(values):
    return HEADER + "".join(f"letting {name} = {value}\n" for name, value in values.items())


class Layout:
    """One author's habits, drawn from `rng`."""

    def __init__(self, rng):
        self.rng = rng
        self.extra_brackets = rng.choice([0, 0, 0.1, 0.4])
        self.breaks = rng.choice([0, 0, 0.1, 0.3])
        self.tight = rng.choice([0, 0.5, 1])
        self.synonyms = rng.choice([0, 0, 0.5])

    def chance(self, probability):
        return self.rng.random() < probability

    def model(self, declarations, constraints):
        written = [self.write(parse_expression(constraint)) for constraint in constraints]
        body = "".join(
            ("," if position else "") + self.line_break() + text
            for position, text in enumerate(written)
        )
        return HEADER + "\n".join([*declarations, "such that"]) + body + self.rng.choice(["\n", ""])

    def line_break(self):
        comment = f" $ {self.rng.choice(COMMENTS)}" if self.chance(self.breaks * 2) else ""
        return comment + "\n    "

    def gap(self):
        return self.line_break() + "    " if self.chance(self.breaks) else " "

    def spelt(self, word):
        return SPELLINGS.get(word, word) if self.chance(self.synonyms) else word

    def write(self, node, loosest=0, last=True):
        """`last` says that a comma or closer follows, so a quantifier needs no brackets."""
        needed = not last if node.kind == "quantifier" else level_of(node) < loosest
        compound = node.kind in ("operator", "quantifier")
        if needed or self.chance(self.extra_brackets * (1 if compound else 0.1)):
            return f"({self.bare(node, True)})"
        return self.bare(node, last)

    def listed(self, nodes):
        return ", ".join(self.write(node) if node else ".." for node in nodes)

    def binder(self, names, domain):
        return f"{', '.join(names)} : {self.domain(domain)}"

    def domain(self, node):
        return self.bare(node, False)

    def bare(self, node, last):
        match node.kind, *node.parts:
            case "literal" | "name", value:
                return str(value).lower() if isinstance(value, bool) else str(value)
            case "operator", symbol, operands:
                return self.operator(symbol, operands, level_of(node), last)
            case "quantifier", keyword, binder, body:
                head = f"{self.spelt(keyword)} {self.binder(*binder)} ."
                return head + self.gap() + self.write(body)
            case "call", "list", arguments:
                return f"list({', '.join(self.write(each, ATOM, False) for each in arguments)})"
            case "call", "flatten", [levels, matrix]:
                # Savile Row refuses brackets around the number.
                return f"flatten({self.bare(levels, True)}, {self.write(matrix)})"
            case "call", name, arguments:
                return f"{self.spelt(name)}({self.listed(arguments)})"
            case "index", matrix, subscripts:
                return f"{self.bare(matrix, False)}[{self.listed(subscripts)}]"
            case "matrix", items, index:
                return f"[{self.listed(items)}{self.index_suffix(index)}]"
            case "comprehension", element, binders, guards, index:
                clauses = [self.binder(*binder) for binder in binders] + [*map(self.write, guards)]
                tail = ", ".join(clauses) + self.index_suffix(index)
                return f"[{self.write(element)} |{self.gap()}{tail}]"
        return self.bare_domain(node)

    def bare_domain(self, node):
        match node.kind, *node.parts:
            case "range", *bounds:
                return "..".join(self.write(bound, last=False) if bound else "" for bound in bounds)
            case "int", *items:
                return f"int({', '.join(map(self.domain, items))})"
            case "matrix_domain", indices, base:
                listed = ", ".join(map(self.domain, indices))
                return f"matrix indexed by [{listed}] of {self.domain(base)}"
            case "empty", domain:
                return f"([] : `{self.domain(domain)}`)"
        return "bool"

    def index_suffix(self, index):
        return f"; {self.domain(index)}" if index else ""

    def operator(self, symbol, operands, level, last):
        if symbol == "absolute":
            return f"|{self.write(operands[0])}|"
        if symbol in ("negate", "!"):
            return ("!" if symbol == "!" else "-") + self.write(operands[0], level, last)
        left, right = operands
        groups_left = symbol not in {*ARROWS, *COMPARISONS, "**"}
        first = self.write(left, level if groups_left else level + 1, False)
        second = self.write(right, NEGATE if symbol == "**" else level + 1, last)
        if level >= LEVEL["+"] and not symbol.isalpha() and self.chance(self.tight):
            return first + symbol + second
        return f"{first} {self.spelt(symbol)}{self.gap()}{second}"


def level_of(node):
    if node.kind != "operator":
        return ATOM
    return (LEVEL | {"negate": NEGATE, "**": POWER, "!": NOT}).get(node.parts[0], ATOM)
