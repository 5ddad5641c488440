"""Constraints that hold a redundancy, or only seem to. Each maker returns a list of them.

They use the names that `generate_redundant` declares: the domain `D`, givens `n`, `g` and `c`,
and finds `x`, `b`, `m`, `y`, `z`, `p`. Templates write `&` for "and" and `?` for "or".
"""

import re
from itertools import combinations

# Two variables: bodies that a swap of i and j leaves unchanged, then ones that it nearly does.
SYMMETRIC_BODIES = [
    "x[i] != x[j]",
    "x[i] + i != x[j] + j",
    "|x[i] - x[j]| != |i - j|",
    "x[i] + x[j] <= 3",
    "x[i] * x[j] != 1",
    "x[i] + x[j] != y + 2",
    "x[i] - x[j] != j - i",
    "!(b[i] & b[j])",
    "b[i] -> !b[j]",
    "(b[i] <-> b[j]) ? p",
    "x[i] = x[j] -> x[i] + x[j] = 0",
    "x[i] < x[j] ? x[j] < x[i]",
    "max(x[i], x[j]) >= 1",
    "2 / x[i] != 2 / x[j]",
    "!(2 / x[i] = 2 / x[j])",
    "x[i] + c[i] <= x[j] ? x[j] + c[j] <= x[i]",
    "(sum t : int(1..2) . m[i, t] * m[j, t]) <= 1",
    "(exists t : int(1..2) . m[i, t] != m[j, t])",
    "allDiff([x[i], x[j], y])",
]
ASYMMETRIC_BODIES = [
    "x[i] + i != x[j] - j",
    "x[i] + 1 != x[j]",
    "x[i] - x[j] <= 1",
    "x[i] + 2 * x[j] != 2",
    "x[i] != x[j] + c[i]",
    "b[i] -> b[j]",
    "x[i] / (x[j] + 1) != 1",
    "x[i] + 0 * (1 / x[i]) != x[j]",
    "x[i] + x[j] != i",
    "m[i, 1] + m[j, 2] <= 1",
    "m[i, ..] <=lex m[j, ..]",
]
PAIR_GUARDS = [
    *["i != j"] * 8,
    *[None] * 3,
    *["j != i", "!(i = j)", "i < j ? j < i", "|i - j| = 1", "i + j != 3", "c[i] != c[j]"],
    *["i < j", "i >= j", "i != j & i != 1", "i != j & j > g", "i != j + 1", "i != j & c[i] > 0"],
    *["i != j & 2 / (i - 1) >= 0", "i % j != 0", "i != j & p", "i != j & x[i] > 0"],
]
# The variables, a guard and a body.
WIDE_CASES = [
    ("ijk", "i != j & j != k & i != k", "x[i] + x[j] + x[k] != 3"),
    ("ijk", "allDiff([i, j, k])", "b[i] ? b[j] ? b[k]"),
    ("ijk", "i != j & j != k", "x[i] + x[j] + x[k] <= 4"),
    ("ijk", "i != j & j != k & i != k", "x[i] + x[j] != 2 * x[k]"),
    ("ijk", "i != j & j != k & i != k", "!(x[i] <= x[j] & x[j] <= x[k] & x[k] <= x[i])"),
    ("ijk", "i != j", "x[i] * j + x[j] * k + x[k] * i != 7"),
    ("ijk", None, "x[i] * x[j] * x[k] != 2"),
    ("ijk", "i < k & i != j", "x[i] + x[j] != x[k]"),
    ("ijkl", "i < j & k < l & (i != k ? j != l)", "x[j] - x[i] != x[l] - x[k]"),
    ("ijkl", "i > j & k > l & (i != k ? j != l)", "x[i] - x[j] != x[k] - x[l]"),
    ("ijkl", "i < j & k != l & (i != k ? j != l)", "x[j] - x[i] != x[l] - x[k]"),
    ("ijkl", "i != j & k != l", "x[i] * x[j] + x[k] * x[l] <= 4"),
    ("ijkl", "i != k & j <= 2 & l <= 2", "m[i, j] + m[k, l] <= 1"),
]
DOMAINS = [*["D"] * 8, "int(1..n)", "int(2..n)", "int(1..n - 1)", "int(1..2)", "int(g..n)"]
ODD_DOMAINS = ["int(0..n)", "int(1, 3)", "int(1..2 / g)", "int(1..g)", "D - int(2)", "int()"]

INVARIANT_CONDITIONS = ["p", "!p", "y > 0", "y != z", "g > 0", "2 / y = 1", "x[1] = 0", "b[g]"]
INVARIANT_TERMS = ["y", "g", "2", "(y + z)", "(2 / y)", "(2 / g)", "x[1]", "c[1]", "p", "(-y)"]
VARYING_CONDITIONS = ["x[i] > 0", "x[i] != i", "b[i]", "x[i] != y", "2 / x[i] = 1", "x[i] >= c[i]"]
VARYING_TERMS = ["x[i]", "b[i]", "(i * x[i])", "(x[i] - c[i])", "(2 / x[i])", "(x[i] = 1)"]

# Spellings over the terms A, B, C or conditions P, Q, R. The last of each is a near miss.
EQUAL_TERMS = [
    ["A * B + C", "C + B * A", "A * B + C", "A * (B + C)"],
    ["(A + B) + C", "A + (B + C)", "C + A + B", "A + B + 1 + C", "A - (B + C)"],
    ["A * B + A * C", "A * (B + C)", "(C + B) * A", "A * B + C"],
    ["A * B * C", "C * (B * A)", "2 * A * C * B", "A * B * B"],
    ["|A - B|", "|B - A|", "|-B + A|", "|A + B|"],
    ["2 * A + B - A", "A + B", "B - (-A)", "A + B + 0 * (1 / C)"],
    ["(A + B) / C", "(B + A) / C", "A / C + B / C"],
    ["(A * B) % C", "(B * A) % C", "A * (B % C)"],
    ["max(A, B) * C", "C * max(B, A)", "min(A, B) * C"],
    ["(A - B) ** C", "(-B + A) ** C", "(B - A) ** C"],
    ["x[A + B]", "x[B + A]", "x[A - B]"],
    ["sum t : D . x[t] * A", "sum u : D . A * x[u]", "sum t : int(2..n) . x[t] * A"],
    ["(n + g) * (n - 1)", "(n - 1) * (g + n)", "(n + g) * (1 - n)"],
    ["(n * n + 1) / g", "(1 + n * n) / g", "(n * n + 1) % g"],
]
EQUAL_CONDITIONS = [
    ["A + B != C", "C != B + A", "!(A + B = C)", "A + B - C != 0", "A - B != C"],
    ["A * B < C", "C > B * A", "!(C <= A * B)", "A * B + 1 <= C", "A * B <= C"],
    ["A / B != C", "C != A / B", "!(A / B = C)"],
    ["A <= B", "B >= A", "A - B <= 0", "A + 0 * (1 / C) <= B"],
    ["A <= B + 1", "A - 1 <= B", "A + 1 / C <= B + 1 + 1 / C"],
    ["x[A] >= 1", "1 <= x[A]", "!(x[A] < 1)"],
    ["!(P & Q)", "!P ? !Q", "Q -> !P", "!P & !Q"],
    ["P & Q -> R", "!P ? !Q ? R", "P -> (Q -> R)", "(P -> Q) -> R"],
    ["P ? Q ? R", "R ? (Q ? P)", "!(!P & !Q) ? R", "P ? Q & R"],
    ["P & Q & R", "Q & (R & P)", "R & P"],
    ["P <-> Q", "Q <-> P", "!(P xor Q)", "P -> Q"],
    ["forAll t : D . x[t] != A", "forAll u : D . A != x[u]", "exists t : D . x[t] != A"],
    ["allDiff([A, B, C])", "allDiff([C, A, B])", "allDiff([A, B])"],
]
DISTINCT_TERMS = [
    *["x[#]", "x[#]", "x[#] + #", "x[#] - #", "x[#] * c[#]", "2 / x[#]", "x[# + 1]"],
    *["x[#] + 2 / y", "b[#]", "m[#, 1] + 2 * m[#, 2]", "x[x[#]]"],
]


def domain(rng):
    return rng.choice(ODD_DOMAINS if rng.random() < 0.12 else DOMAINS)


def binders(rng, names):
    """Generators for `names`: mostly one shared domain, sometimes unequal or dependent ones."""
    shared = domain(rng)
    if rng.random() < 0.55:
        return [f"{', '.join(names)} : {shared}"]
    first, *rest = names
    others = [*[shared] * 5, domain(rng), domain(rng), f"int({first}..n)", f"int({first} + 1..n)"]
    return [f"{first} : {shared}", *(f"{name} : {rng.choice(others)}" for name in rest)]


def comprehension(element, generators, guard):
    guards = guard.split(" & ") if guard else []
    return f"[{element} | {', '.join(generators + guards)}]"


def quantified(rng, keyword, generators, guard, body):
    """The body under its guard, in one of the ways that people write that."""
    constant_guard = not re.search(r"\b[xp]\b", guard or "")
    if constant_guard and rng.random() < 0.25:
        function = {"forAll": "and", "exists": "or", "sum": "sum"}[keyword]
        return f"{function}({comprehension(body, generators, guard)})"
    if guard and keyword == "forAll":
        excused = "i = j" if guard == "i != j" else f"!({guard})"
        body = rng.choice([*[f"({guard}) -> ({body})"] * 3, f"{excused} ? ({body})"])
    elif guard:
        body = f"({guard}) {'&' if keyword == 'exists' else '*'} ({body})"
    return "(" + "".join(f"{keyword} {generator} . " for generator in generators) + body + ")"


def in_context(rng, condition):
    contexts = [*["{}"] * 9, "p -> {}", "p <-> {}", "!{}", "y = 0 ? {}", "{} ? p", "y != 1 & {}"]
    return rng.choice(contexts).format(f"({condition})")


def compared(rng, term):
    return f"({term}) {rng.choice(['<=', '>=', '!=', '!=', '>'])} {rng.choice('112yg')}"


def mirrored(rng):
    if rng.random() < 0.25:
        names, guard, body = rng.choice(WIDE_CASES)
    else:
        bodies = SYMMETRIC_BODIES if rng.random() < 0.75 else ASYMMETRIC_BODIES
        names, guard, body = "ij", rng.choice(PAIR_GUARDS), rng.choice(bodies)
    keyword = rng.choice([*["forAll"] * 5, "exists", "exists", "sum"])
    if keyword == "exists" and rng.random() < 0.5:
        body = f"!({body})"
    whole = quantified(rng, keyword, binders(rng, names), guard, body)
    if keyword == "sum":
        whole = f"{whole} {rng.choice(['=', '>=', '!='])} {rng.choice('24n')}"
    return [in_context(rng, whole)]


def counted_repeats(rng):
    """Symmetric elements where each repeat counts, so that none may be dropped."""
    generators, guard = binders(rng, "ij"), rng.choice(["i != j", "i != j", "i < j", None])
    numbers = comprehension(rng.choice(["x[i] + x[j]", "|x[i] - x[j]|"]), generators, guard)
    truths = comprehension(rng.choice(SYMMETRIC_BODIES), generators, guard)
    uses = [
        *[f"allDiff({numbers})", f"alldifferent_except({numbers}, 0)", f"sum({numbers}) <= 6"],
        *[f"product({numbers}) != 4", f"count({numbers}, 1) = 2", f"{numbers}[3] = 1"],
        *[f"atmost({numbers}, [1], [2])", f"max({numbers}) = 2", f"xor({truths}) ? p"],
    ]
    return [in_context(rng, rng.choice(uses))]


def invariant(rng):
    generators = binders(rng, rng.choice(["i", "i", "i", "i", "ij"]))
    if rng.random() < 0.35:
        keyword, symbol = "sum", rng.choice("++-**/")
        fixed, varying = rng.choice(INVARIANT_TERMS), rng.choice(VARYING_TERMS)
    else:
        keyword, symbol = (
            rng.choice(["forAll", "exists"]),
            rng.choice([*["&", "?", "->"] * 3, "<->"]),
        )
        fixed, varying = (f"({rng.choice(c)})" for c in (INVARIANT_CONDITIONS, VARYING_CONDITIONS))
    template = f"{{1}} {symbol} {{0}}" if rng.random() < 0.3 else f"{{0}} {symbol} {{1}}"
    guard = rng.choice([*[None] * 6, "i != g", "c[i] > 0"])
    if rng.random() < 0.6:
        whole = quantified(rng, keyword, generators, guard, template.format(fixed, varying))
    else:
        if symbol == "+" and rng.random() < 0.6:
            fixed = f"{rng.choice('nn2')} * {fixed}"
        whole = template.format(fixed, quantified(rng, keyword, generators, guard, varying))
    return [in_context(rng, compared(rng, whole) if keyword == "sum" else whole)]


def spellings(rng, families, count, looped):
    """`count` forms of one expression; `#` stands for a loop's variable."""
    terms = ["x[#]", "y", rng.choice(["#", "c[#]", "x[# + 1]", "z"])]
    if not looped:
        terms = ["y", "z", rng.choice(["g", "x[1]", "x[n]", "p", "(2 / y)", "2"])]
    conditions = [
        f"({terms[0]} > 0)",
        f"({terms[1]} != {terms[2]})",
        rng.choice(["p", "(2 / y = 1)"]),
    ]
    meaning = dict(zip("ABCPQR", rng.sample(terms, 3) + rng.sample(conditions, 3), strict=True))
    forms = rng.choices(rng.choice(families), k=count)
    return [re.sub(r"\b[ABCPQR]\b", lambda letter: meaning[letter[0]], form) for form in forms]


def closed(rng, condition, shared_domain, keyword="forAll"):
    if "#" not in condition:
        return condition
    name = rng.choice("ij")
    over = shared_domain if rng.random() < 0.8 else domain(rng)
    guard = rng.choice([*[None] * 5, f"{name} < n", f"{name} != g", f"c[{name}] != 0"])
    return quantified(rng, keyword, [f"{name} : {over}"], guard, condition.replace("#", name))


def repeated(rng):
    count, looped, over = rng.choice([2, 2, 3]), rng.random() < 0.5, domain(rng)
    if rng.random() < 0.6:
        uses = [compared(rng, term) for term in spellings(rng, EQUAL_TERMS, count, looped)]
        contexts = ["{}", "{}", "{} ? p", "y != 0 -> {}", "!({})", "y = 0 ? {}"]
    else:
        uses = spellings(rng, EQUAL_CONDITIONS, count, looped)
        contexts = ["({}) ? p", "p -> ({})", "({}) -> y != 1", "({}) + y >= 1", "p <-> ({})"]
    uses = [rng.choice(contexts).format(use) for use in uses]
    if rng.random() < 0.35:
        uses = [rng.choice([" & ", " ? ", " ? "]).join(f"({use})" for use in uses)]
    return [closed(rng, use, over, rng.choice(["forAll", "forAll", "exists"])) for use in uses]


def duplicated(rng):
    over = domain(rng)
    if rng.random() < 0.15:
        return rng.choice([mirrored, invariant])(rng) * 2
    forms = spellings(rng, EQUAL_CONDITIONS, rng.choice([2, 2, 3]), looped=rng.random() < 0.4)
    constraints = [closed(rng, form, over) for form in forms]
    return [" & ".join(f"({each})" for each in constraints)] if rng.random() < 0.15 else constraints


def pairwise(rng):
    term = rng.choice(DISTINCT_TERMS)
    other = term if rng.random() < 0.85 else rng.choice(DISTINCT_TERMS)
    template = rng.choice([*["{} != {}"] * 4, "!({} = {})"])
    if rng.random() < 0.2:
        pairs = [*combinations(rng.choice([["y", "z", "x[1]"], ["x[1]", "x[2]", "x[3]"]]), 2)]
        return [template.format(*rng.sample(pair, 2)) for pair in pairs[: rng.choice([2, 3, 3])]]
    guards = [*["i < j", "i != j"] * 4, "j < i", "i + 1 < j", "i <= j", "i < j & c[i] > 0", None]
    body = template.format(term.replace("#", "i"), other.replace("#", "j"))
    return [
        in_context(rng, quantified(rng, "forAll", binders(rng, "ij"), rng.choice(guards), body))
    ]


MAKERS = [
    *[mirrored] * 5,
    *[invariant, repeated] * 4,
    *[duplicated, pairwise] * 2,
    counted_repeats,
]
