"""Which names a model uses."""

import re
from collections.abc import Iterable

from inseam.semantics.typed import Model, Op, Statement, Symbol


class Uses:
    """In a statement with an error, a name counts as used wherever its word stands."""

    def __init__(self, model: Model, statements: Iterable[Statement]) -> None:
        self._symbols: set[Symbol] = set()
        self._words: set[str] = set()
        for statement in statements:
            if statement.clean:
                parts = (part for expr in statement.exprs for part in expr.walk())
                self._symbols.update(part.value for part in parts if part.op is Op.NAME)
            else:
                self._words.update(re.findall(r"\w+", statement.span.of(model.text)))

    def __contains__(self, symbol: Symbol) -> bool:
        return symbol in self._symbols or symbol.name in self._words
