"""A solution as `letting` statements, and as JSON values."""

from collections.abc import Mapping

from inseam.evaluation.values import Domain, Matrix, MatrixDomain, run_of

# The value of each find. That of a Boolean is a `bool`.
Solution = dict[str, int | Matrix]
JsonValue = int | list["JsonValue"]

HEADER = "language ESSENCE' 1.0"


def as_lettings(solution: Solution, domains: Mapping[str, Domain]) -> str:
    """As in Savile Row's solution files: sorted by name, with a line for each row."""
    return "".join(
        f"letting {name} be {_literal(solution[name], domains[name])}\n"
        for name in sorted(solution)
    )


def as_json(solution: Solution) -> dict[str, JsonValue]:
    """Matrices become nested lists, without their index domains."""
    return {name: _json_value(value) for name, value in solution.items()}


def _json_value(value: int | Matrix) -> JsonValue:
    return [_json_value(item) for item in value.items] if isinstance(value, Matrix) else value


def _literal(value: int | Matrix, domain: Domain) -> str:
    if not isinstance(value, Matrix):
        return str(value).lower()
    assert isinstance(domain, MatrixDomain)
    if not value.items:
        return f"([] : `{_compact(domain)}`)"
    inner = MatrixDomain(domain.indices[1:], domain.base)
    separator = ",\n" if inner.indices else ", "
    items = separator.join([_literal(item, inner) for item in value.items])
    if value.index == run_of(len(value.items)):
        return f"[{items}]"
    return f"[{items};{_compact(value.index)}]"


def _compact(domain: Domain) -> str:
    return str(domain).replace(", ", ",")
