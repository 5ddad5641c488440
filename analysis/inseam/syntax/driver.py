"""Runs the LALR tables over tokens, without recursion."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from inseam.diagnostics import Diagnostic
from inseam.syntax.builder import Builder
from inseam.syntax.lexer import NAME, Token
from inseam.syntax.tables import tables
from inseam.syntax.tree import Node
from inseam.syntax.words import SOFT

_Method = Callable[[Builder, list[Any]], Any]
# After an error, at most this many tokens are read again.
_CHECKPOINT_TOKENS = 200


class Parsed(NamedTuple):
    nodes: list[Node]
    errors: list[Diagnostic]


class Stuck(NamedTuple):
    """The token at `position` cannot follow those before it."""

    position: int
    states: list[int]

    def accepts(self, kind: str) -> bool:
        """Whether a token of this kind could have stood there."""
        return _advance(self.states.copy(), kind)


@cache
def _rules() -> list[tuple[str, int, _Method | None]]:
    return [
        (symbol, length, getattr(Builder, method) if method else None)
        for symbol, length, method in tables().rules
    ]


@cache
def _state_after(below: int, symbol: str, kind: str) -> int:
    """The goto, past every rule that only hands its value up one level of precedence."""
    actions, gotos, rules, _ = tables()
    while True:
        state = gotos[below][symbol]
        action = actions[state].get(kind, 0)
        if action >= 0 or rules[~action][2]:
            return state
        symbol = rules[~action][0]


def _advance(states: list[int], kind: str) -> bool:
    """Take one token, if it fits, without building anything."""
    actions, _, rules, _ = tables()
    while (action := actions[states[-1]].get(kind)) is not None and action < 0:
        symbol, length, _ = rules[~action]
        states[-length:] = (_state_after(states[-length - 1], symbol, kind),)
    if action is not None:
        states.append(action)
    return action is not None


def _stuck(tokens: list[Token], position: int, known: int, states: list[int]) -> Stuck:
    """LALR may reduce before it sees an error, which hides options; so read again up to it.

    `states` are those before the token at `known`.
    """
    actions = tables().actions
    for token in tokens[known:position]:
        _advance(states, token.kind if token.kind in actions[states[-1]] else NAME)
    return Stuck(position, states)


def run(text: str, tokens: list[Token], start: str) -> Parsed | Stuck:
    actions = tables().actions
    rules = _rules()
    state, accepting = tables().entries[start]
    builder = Builder(text)
    states = [state]
    values: list[Any] = []
    position = 0
    checkpoint = 0, states.copy()
    for position, token in enumerate(tokens):
        if position == checkpoint[0] + _CHECKPOINT_TOKENS:
            checkpoint = position, states.copy()
        kind = token.kind
        if kind in SOFT and kind not in actions[state]:
            kind = NAME
        while (action := actions[state].get(kind)) is not None and action < 0:
            symbol, length, method = rules[~action]
            if method:
                values[-length:] = (method(builder, values[-length:]),)
            state = _state_after(states[-length - 1], symbol, kind)
            states[-length:] = (state,)
        if action is None:
            break
        state = action
        states.append(state)
        values.append(token)
    if state == accepting:
        return Parsed(values[0], builder.all_errors())
    return _stuck(tokens, position, *checkpoint)
