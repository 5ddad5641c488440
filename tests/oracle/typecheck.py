"""Static types. The evaluator needs them to know which expressions are Boolean."""

from dataclasses import dataclass, replace

from tests.oracle.errors import Illegal, require
from tests.oracle.parser import ARROWS, COMPARISONS, LEX


@dataclass(frozen=True)
class Type:
    """`base` and each of `indices` is "int" or "bool". A domain has the type of its values."""

    base: str
    indices: tuple = ()
    is_domain: bool = False
    decision: bool = False

    @property
    def is_boolean(self):
        return self.base == "bool" and not self.indices and not self.is_domain


INT, BOOL = Type("int"), Type("bool")

# An argument is its depth, after "b" if it must be Boolean, before "'" if it must be constant.
# "D" is a scalar domain.
SIGNATURES = {
    **dict.fromkeys(["+", "-", "*", "/", "%", "**"], ("0 0", INT)),
    **dict.fromkeys(["negate", "absolute"], ("0", INT)),
    **dict.fromkeys(COMPARISONS, ("0 0", BOOL)),
    **dict.fromkeys([*LEX, "inverse", "disjunctive"], ("1 1", BOOL)),
    **dict.fromkeys([*ARROWS, "/\\", "\\/", "xor"], ("b0 b0", BOOL)),
    **dict.fromkeys(["!", "makeTable"], ("b0", BOOL)),
    **dict.fromkeys(["sum", "product", "min", "max", "length"], ("1", INT)),
    **dict.fromkeys(["and", "or"], ("b1", BOOL)),
    **dict.fromkeys(["factorial", "popcount"], ("0'", INT)),
    **dict.fromkeys(["elementId", "count"], ("1 0", INT)),
    **dict.fromkeys(["allDiff", "circuit"], ("1", BOOL)),
    **dict.fromkeys(["atleast", "atmost"], ("1 1' 1'", BOOL)),
    "in": ("0 D", BOOL),
    "toInt": ("b0", INT),
    "toSet": ("1'", Type("int", is_domain=True)),
    "alldifferent_except": ("1 0'", BOOL),
    "gcc": ("1 1' 1", BOOL),
    "table": ("1 2'", BOOL),
    "tableshort": ("1 3'", BOOL),
    "cumulative": ("1 1 1 0", BOOL),
    "diffn": ("1 1 1 1", BOOL),
}


def fits(found, wanted):
    if wanted == "D" or found.is_domain:
        return wanted == "D" and found.is_domain and not found.indices
    return (
        len(found.indices) == int(wanted.strip("b'"))
        and (found.base == "bool" or "b" not in wanted)
        and not (found.decision and "'" in wanted)
    )


def match(name, types, signature):
    wanted = signature.split()
    require(len(types) == len(wanted) and all(map(fits, types, wanted)), f"{name} needs {wanted}")


def common_base(types):
    return "bool" if types and all(each.base == "bool" for each in types) else "int"


def depending_on(types, result):
    return replace(result, decision=any(each.decision for each in types))


def check(node, scope, wanted=None):
    """Record and return the type of `node`; `scope` maps names to types."""
    node.type = RULES[node.kind](scope, *node.parts)
    if wanted:
        match(f"this {node.kind}", [node.type], wanted)
    return node.type


def element_of(domain, scope):
    found = check(domain, scope)
    require(found.is_domain, "a domain is needed")
    return replace(found, is_domain=False)


def bind(scope, binders):
    scope = dict(scope)
    for names, domain in binders:
        element = element_of(domain, scope)
        for name in names:
            require(name not in scope, f"{name} is already declared")
            scope[name] = element
    return scope


def name_type(scope, name):
    require(name in scope, f"{name} is not declared")
    return scope[name]


def range_type(scope, *bounds):
    for bound in filter(None, bounds):
        check(bound, scope, "0'")
    return Type("int", is_domain=True)


def int_domain_type(scope, *items):
    for item in items:
        found = check(item, scope)
        require(any(fits(found, wanted) for wanted in ("D", "0'", "1'")), "a bad domain item")
    return Type("int", is_domain=True)


def matrix_domain_type(scope, indices, base):
    index_bases = tuple(check(index, scope, "D").base for index in indices)
    return Type(check(base, scope, "D").base, index_bases, is_domain=True)


def stacked(scope, rows, index):
    require(not any(row.is_domain for row in rows), "a matrix cannot hold domains")
    require(len({len(row.indices) for row in rows}) <= 1, "the rows differ in depth")
    first = check(index, scope, "D").base if index else "int"
    return depending_on(rows, Type(common_base(rows), (first, *(rows[0].indices if rows else ()))))


def matrix_type(scope, items, index):
    return stacked(scope, [check(item, scope) for item in items], index)


def comprehension_type(scope, element, binders, guards, index):
    inner = bind(scope, binders)
    for guard in guards:
        check(guard, inner, "b0'")
    return stacked(scope, [check(element, inner)], index)


def quantifier_type(scope, keyword, binder, body):
    found = check(body, bind(scope, [binder]), "0" if keyword == "sum" else "b0")
    return depending_on([found], INT if keyword == "sum" else BOOL)


def index_type(scope, matrix, subscripts):
    whole = check(matrix, scope)
    require(not whole.is_domain and len(subscripts) == len(whole.indices), "wrong index count")
    kept, fixed = [], []
    for subscript, index in zip(subscripts, whole.indices, strict=True):
        if subscript is None or check(subscript, scope).is_domain:
            kept.append(index)
        else:
            fixed.append(subscript.type)
    require(all(fits(each, "0") for each in fixed), "an index must be a scalar")
    return depending_on([whole, *fixed], Type(whole.base, tuple(kept)))


def operator_type(scope, symbol, operands):
    types = [check(operand, scope) for operand in operands]
    if symbol in ("union", "intersect") or (symbol == "-" and types[0].is_domain):
        match(symbol, types, "D D")
        return Type(common_base(types), is_domain=True)
    signature, result = SIGNATURES[symbol]
    match(symbol, types, signature)
    return depending_on(types, result)


def call_type(scope, name, arguments):
    types = [check(argument, scope) for argument in arguments]
    require(types and not any(each.is_domain for each in types), f"{name} needs values")
    if name == "indexOf":
        require(len(types) == 1 and types[0].indices, "indexOf needs one matrix")
        return Type(types[0].indices[0], is_domain=True)
    if name in ("flatten", "cat", "list"):
        return depending_on(types, reshaped_type(name, arguments, types))
    signature, result = call_signature(name, types)
    match(name, types, signature)
    return depending_on(types, result)


def call_signature(name, types):
    if name in ("min", "max") and len(types) == 2:
        return "0 0", INT
    if name == "xor":
        return "b1", BOOL
    if name == "if":
        return "b0' 0' 0'", Type(common_base(types[1:]))
    if name == "catchUndef":
        return "0 0'", Type(common_base(types))
    if name in ("negate", "absolute") or name not in SIGNATURES:
        raise Illegal(f"{name} is not a function")
    return SIGNATURES[name]


def reshaped_type(name, arguments, types):
    if name == "list":
        return Type(common_base(types), ("int",))
    depths = {len(each.indices) for each in types}
    if name == "cat":
        require(len(depths) == 1 and 0 not in depths, "cat needs matrices of one depth")
        return Type(common_base(types), ("int", *types[0].indices[1:]))
    matrix = types[-1]
    if len(types) == 1:
        require(matrix.indices, "flatten needs a matrix")
        return Type(matrix.base, ("int",))
    require(len(types) == 2 and arguments[0].kind == "literal", "flatten needs a literal depth")
    (levels,) = arguments[0].parts
    require(1 <= levels < len(matrix.indices), "flatten has too few dimensions to merge")
    return Type(matrix.base, ("int", *matrix.indices[levels + 1 :]))


RULES = {
    "literal": lambda scope, value: BOOL if isinstance(value, bool) else INT,
    "name": name_type,
    "bool": lambda scope: Type("bool", is_domain=True),
    "range": range_type,
    "int": int_domain_type,
    "matrix_domain": matrix_domain_type,
    "matrix": matrix_type,
    "empty": lambda scope, domain: element_of(domain, scope),
    "comprehension": comprehension_type,
    "quantifier": quantifier_type,
    "index": index_type,
    "operator": operator_type,
    "call": call_type,
}
