r"""DIMACS CNF as it is found in the wild.

>>> read_dimacs("c two clauses\np cnf 3 2\n1 -2\n0 2 0\n%\n0\n")
Cnf(variable_count=3, clauses=[(1, -2), (2,)], remarks=())
"""

import re
from typing import NamedTuple

MOST_VARIABLES = 10_000_000

_LINE_END = re.compile(r"\r\n?|\n")
_WORD = re.compile(r"[^\s\x1a\ufeff]+")
_INTEGER = re.compile(r"[-+]?[0-9]+")
_PROJECTION_OR_WEIGHT = re.compile(r"\s*c\s+(ind\s+[0-9]|p\s+show\s|p\s+weight\s|weights\s+[0-9])")


class DimacsError(Exception):
    """The text is not CNF. Lines and columns count from 1."""

    def __init__(self, message: str, line: int, column: int) -> None:
        super().__init__(message, line, column)
        self.message, self.line, self.column = message, line, column

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.message}"


class Cnf(NamedTuple):
    variable_count: int
    clauses: list[tuple[int, ...]]
    remarks: tuple[str, ...] = ()


class _Word(NamedTuple):
    text: str
    line: int
    column: int

    def error(self, expected: str) -> DimacsError:
        shown = self.text if len(self.text) <= 20 else self.text[:20] + "..."
        return DimacsError(f"expected {expected}, found {shown!r}", self.line, self.column)

    def integer(self, expected: str, least: int, most: int) -> int:
        if not _INTEGER.fullmatch(self.text):
            raise self.error(expected)
        if len(self.text) > 20 or not least <= int(self.text) <= most:
            raise self.error(f"{expected} from {least} to {most}")
        return int(self.text)


def read_dimacs(text: str) -> Cnf:
    """Raises `DimacsError`. What is odd but has one plain meaning gets a remark."""
    header = None
    clauses: list[tuple[int, ...]] = []
    clause: list[int] = []
    remarks = []
    for number, line in enumerate(_LINE_END.split(text), 1):
        words = [_Word(word[0], number, word.start() + 1) for word in _WORD.finditer(line)]
        if not words:
            continue
        if words[0].text.startswith("%"):
            break
        if _PROJECTION_OR_WEIGHT.match(line):
            remarks = ["projections and weights in comments are ignored"]
        if words[0].text == "p":
            if header or clauses or clause:
                message = "the header must come once, before the clauses"
                raise DimacsError(message, number, words[0].column)
            header = _header(words)
            continue
        for word in words:
            if word.text[0] in "cC":
                break
            if literal := word.integer("a literal", -MOST_VARIABLES, MOST_VARIABLES):
                clause.append(literal)
            else:
                clauses.append(tuple(clause))
                clause = []
    if clause:
        clauses.append(tuple(clause))
        remarks.append("the last clause does not end with 0")
    if header is None and not clauses:
        raise DimacsError("expected a header, 'p cnf VARIABLES CLAUSES', or a clause", 1, 1)
    highest = max((abs(literal) for clause in clauses for literal in clause), default=0)
    remarks += _disagreements(header, highest, clauses)
    return Cnf(max(highest, header[0] if header else 0), clauses, tuple(remarks))


def _header(words: list[_Word]) -> tuple[int, int]:
    if len(words) > 1 and words[1].text.lower() != "cnf":
        raise words[1].error("'cnf'")
    if len(words) < 4:
        end = words[-1].column + len(words[-1].text)
        raise DimacsError("the header must read 'p cnf VARIABLES CLAUSES'", words[0].line, end)
    if len(words) > 4 and words[4].text != "c":
        raise words[4].error("the end of the header")
    return (
        words[2].integer("a number of variables", 0, MOST_VARIABLES),
        words[3].integer("a number of clauses", 0, 2**63),
    )


def _disagreements(
    header: tuple[int, int] | None, highest: int, clauses: list[tuple[int, ...]]
) -> list[str]:
    if header is None:
        return [f"there is no 'p cnf' header, so the number of variables is taken as {highest}"]
    remarks = []
    if highest > header[0]:
        remarks.append(
            f"the header gives the number of variables as {header[0]}, but variable {highest} "
            f"occurs; the count is over all {highest}"
        )
    if len(clauses) != header[1]:
        remark = (
            f"the header gives the number of clauses as {header[1]}, "
            f"but the file has {len(clauses)}"
        )
        if len(clauses) > header[1] and not clauses[-1]:
            remark += "; the last is a lone 0, the empty clause, which nothing satisfies"
        remarks.append(remark)
    return remarks
