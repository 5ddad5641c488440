r"""An expression is written more than once (hint).

The repeats may be spelt differently, be shared parts of longer sums, products, conjunctions or
disjunctions, or stand under different quantifiers. Only the largest repeat is reported, with the
law that makes its occurrences equal. Short ones such as `x[i]` or `i + 1` are passed over.

Before:

```eprime
find x, y, z : int(0..3)
such that
  x * y + z <= 7,
  y * x != z
```

After:

```eprime
find x, y, z : int(0..3)
find shared : int(0..9)
such that
  shared = x * y,
  shared + z <= 7,
  shared != z
```

A constant becomes a `letting`. That fix is safe, and is offered only if the constant is defined
for all legal parameters. A decision expression becomes a `find`, or a matrix of them under
quantifiers. That adds a variable, so it is opt-in; the solutions stay one to one. Where the
expression is undefined, the new variable is 0 and each use keeps the condition.

A name may make the model clearer. Whether it makes solving faster depends on the solver, and
Savile Row shares many repeats by itself.
"""

import re
from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Related, Severity
from inseam.rules.subexpressions.extraction import Extractor
from inseam.rules.subexpressions.laws import IDENTICAL, Spelling
from inseam.rules.subexpressions.occurrences import Occurrence
from inseam.rules.subexpressions.search import Search
from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Rewriter

_WIDTH = 50


def check(context: Context) -> Iterator[Diagnostic]:
    extractor = Extractor(context)
    for occurrences in Search(context).largest():
        first, *others = occurrences
        spelling = Spelling(first)
        laws = [spelling.law(Spelling(other)) for other in others]
        fix = extractor.fix(occurrences)
        yield Diagnostic(
            "common-subexpression",
            Severity.HINT,
            _message(context.rewriter, occurrences, laws),
            first.expr.span,
            tuple(_link(first, other, law) for other, law in zip(others, laws, strict=True)),
            (fix,) if fix else (),
        )


def _message(rewriter: Rewriter, occurrences: list[Occurrence], laws: list[str]) -> str:
    text = " ".join(re.sub(r"\$[^\r\n]*", "", occurrences[0].code(rewriter).text).split())
    text = text if len(text) <= _WIDTH else text[: _WIDTH - 1] + "…"
    count = "twice" if len(occurrences) == 2 else f"{len(occurrences)} times"
    named = [law for law in dict.fromkeys(laws) if law != IDENTICAL]
    how = f"equal by {', '.join(named)}" if named else IDENTICAL
    return f"`{text}` occurs {count} ({how})"


def _link(first: Occurrence, other: Occurrence, law: str) -> Related:
    what = "Its negation" if first.negated != other.negated else "Repeated"
    where = "among these operands" if other.is_part else "here"
    return Related(other.expr.span, f"{what} {where} ({law})")
