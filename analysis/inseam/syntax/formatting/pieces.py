"""From a tree to a run of pieces, each of which knows how it may stand to the one before."""

from collections.abc import Iterator
from dataclasses import dataclass

from inseam.syntax.formatting.matrices import is_data
from inseam.syntax.lexer import tokenize
from inseam.syntax.tree import Kind, Node, Tree

_OPENERS = frozenset("([{")
_CLOSERS = frozenset(")]}")
_ATOMS = (Kind.NAME, Kind.INTEGER, Kind.BOOLEAN)
_TIGHT = (Kind.UNARY, Kind.ABSOLUTE, Kind.RANGE)
_SHORT_LISTS = (Kind.INDEX, Kind.INT_DOMAIN, Kind.NAMES, Kind.MATRIX_DOMAIN)
_APPLIED = (Kind.CALL, Kind.INDEX, Kind.INT_DOMAIN)
# A short list counts as this much deeper, so that it is the last thing to be wrapped.
_LAST_RESORT = 10_000
# Data that is wider stays on the line of what it belongs to, and does not count towards its width.
_WIDEST_INLINE_DATA = 60


@dataclass(slots=True)
class Piece:
    """A token, or a whole matrix of data."""

    start: int
    end: int
    width: int
    parent: Node
    # The innermost node that holds this piece and the one before; None if a statement starts here.
    owner: Node | None = None
    # The index of the owner's first piece, and how deep in the statement the owner lies.
    anchor: int = 0
    depth: int = 0
    statement: Kind | None = None
    spaced: bool = False
    closes: bool = False
    # Where a line may be wrapped before this piece: the lower the rank, the looser the bond.
    rank: int | None = None


def pieces_of(tree: Tree) -> list[Piece]:
    text = tree.text
    pieces: list[Piece] = []
    for statement in tree.statements:
        # Each entry has a node, the index of its first piece, its remaining parts and its depth.
        stack = [(statement, len(pieces), _parts(statement, text), 0)]
        while stack:
            part = next(stack[-1][2], None)
            if part is None:
                stack.pop()
            elif isinstance(part, Node):
                depth = stack[-1][3] + (_LAST_RESORT if part.kind in _SHORT_LISTS else 1)
                stack.append((part, len(pieces), _parts(part, text), depth))
            else:
                level = len(stack) - 1
                while level >= 0 and stack[level][1] == len(pieces):
                    level -= 1
                if level < 0:
                    part.statement = statement.kind
                else:
                    part.owner, part.anchor, _, part.depth = stack[level]
                    _relate(pieces[-1], part, part.owner, text)
                pieces.append(part)
    return pieces


def _parts(node: Node, text: str) -> Iterator[Node | Piece]:
    """The node's children, and its own tokens between them."""
    if node.kind in _ATOMS:
        yield Piece(node.start, node.end, node.end - node.start, node)
    elif is_data(node):
        width = node.end - node.start
        is_bulky = width > _WIDEST_INLINE_DATA or len(node.span.of(text).splitlines()) > 1
        yield Piece(node.start, node.end, 0 if is_bulky else width, node)
    else:
        position = node.start
        for child in node.children:
            yield from _tokens(node, text, position, child.start)
            yield child
            position = child.end
        yield from _tokens(node, text, position, node.end)


def _tokens(node: Node, text: str, start: int, end: int) -> list[Piece]:
    tokens = tokenize(text, start, end)[:-1] if start < end else []
    return [Piece(token.start, token.end, token.end - token.start, node) for token in tokens]


def _relate(previous: Piece, piece: Piece, owner: Node, text: str) -> None:
    before, after = text[previous.start : previous.end], text[piece.start : piece.end]
    piece.closes = after in _CLOSERS or (owner.kind is Kind.ABSOLUTE and piece.end == owner.end)
    if before == after and after in ("|", "-") and owner.kind in _TIGHT:
        # `| |x| |` and `- -x` read better as their author spaced them.
        piece.spaced = previous.end < piece.start
    else:
        piece.spaced = _is_spaced(before, after, owner)
    if piece.width:
        piece.rank = _rank(previous, piece, before, after, owner)


def _is_spaced(before: str, after: str, owner: Node) -> bool:
    if owner.kind in _TIGHT or before in _OPENERS or after in _CLOSERS or after in (",", ";"):
        return False
    if owner.kind is Kind.HEADER:
        return "." not in (before, after)
    if owner.kind is Kind.ANNOTATED:
        return ":" in (before, after)
    return owner.kind not in _APPLIED or before == ","


def _rank(previous: Piece, piece: Piece, before: str, after: str, owner: Node) -> int | None:
    rank = 2 * piece.depth
    if before in (",", ";") and not piece.closes:
        return rank + 1
    match owner.kind:
        case Kind.CHAIN | Kind.BINARY if previous.parent is owner:
            return rank
        case Kind.QUANTIFIER if before == ".":
            return rank
        case Kind.COMPREHENSION if after == "|" and previous.end == owner.children[0].end:
            return rank
        case Kind.MATRIX_DOMAIN if after == "of":
            return rank
        case Kind.LETTING | Kind.LETTING_TYPED if before in ("=", "be") and after != "[":
            return rank
    return None
