"""The grammar's LALR tables. Lark takes long to build them, so they are kept on disk."""

import contextlib
import json
import os
import zlib
from functools import cache
from pathlib import Path
from typing import NamedTuple

END = "$END"
STATEMENTS = "statement_chunk"
CONSTRAINTS = "constraint_chunk"

_GRAMMAR = Path(__file__).with_name("grammar.lark")
# Raise this when the meaning of the stored fields changes.
_LAYOUT = 1


class Tables(NamedTuple):
    """An action is the state to shift to, or the complement (`~`) of the rule to reduce by."""

    actions: list[dict[str, int]]
    gotos: list[dict[str, int]]
    # The symbol, the length, and the builder's method; "" passes the only value on.
    rules: list[tuple[str, int, str]]
    # The first and the accepting state, for each start symbol.
    entries: dict[str, tuple[int, int]]


@cache
def tables() -> Tables:
    return load()


def load() -> Tables:
    grammar = _GRAMMAR.read_text(encoding="utf-8")
    try:
        path = _cache_folder() / f"grammar-{_LAYOUT}-{_checksum(grammar)}.json"
    except RuntimeError:  # The user has no home folder.
        return _build(grammar)
    with contextlib.suppress(OSError, ValueError, TypeError):
        checksum, _, stored = path.read_text(encoding="utf-8").partition(",")
        if checksum == f'["{_checksum(stored)}"':
            return Tables(*json.loads(stored[:-1]))
    built = _build(grammar)
    _store(path, built)
    return built


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode()):08x}"


def _cache_folder() -> Path:
    chosen = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return (chosen if chosen.is_absolute() else Path.home() / ".cache") / "inseam"


def _store(path: Path, built: Tables) -> None:
    """Write `[checksum, tables]`. A cache that cannot be written only costs time."""
    import tempfile

    stored = json.dumps(built, separators=(",", ":")) + "]"
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder, path.name)
            draft.write_text(f'["{_checksum(stored)}",{stored}', encoding="utf-8")
            draft.replace(path)


def _build(grammar: str) -> Tables:
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    starts = [STATEMENTS, CONSTRAINTS]
    lark = Lark(grammar, parser="lalr", lexer="basic", start=starts)
    table = lark.parse_interactive("", STATEMENTS).parser_state.parse_conf.parse_table
    spelling = {
        each.name: each.pattern.value for each in lark.terminals if each.pattern.type == "str"
    }
    rules = [(str(rule.origin.name), len(rule.expansion), rule.alias or "") for rule in lark.rules]
    rule_numbers = {rule: number for number, rule in enumerate(lark.rules)}
    symbols = {symbol for symbol, _, _ in rules}
    actions: list[dict[str, int]] = [{} for _ in table.states]
    gotos: list[dict[str, int]] = [{} for _ in table.states]
    for state, row in table.states.items():
        for symbol, (action, target) in row.items():
            if symbol in symbols:
                gotos[state][str(symbol)] = target
            else:
                kind = spelling.get(symbol, str(symbol))
                actions[state][kind] = target if action is Shift else ~rule_numbers[target]
    entries = {start: (table.start_states[start], table.end_states[start]) for start in starts}
    return Tables(actions, gotos, rules, entries)
