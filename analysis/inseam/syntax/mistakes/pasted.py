"""Characters from slides and PDFs that cannot be seen, or that look just like plain ones."""

import re
import unicodedata

from inseam.diagnostics import replacement
from inseam.source.lines import newline_of
from inseam.source.spans import Span
from inseam.syntax.errors import Mask, described, syntax_error

_LINE_BREAKS = "\x85\u2028\u2029"
_APOSTROPHES = "’‘′´ʼ‛"
# A superscript or a subscript also has a plain form, but that means something else.
_SAME_MEANING = ("<font>", "<wide>", "<small>")
_WORD_PART = re.compile(r"[A-Za-z0-9_']+")
_SYMBOL_PART = re.compile(r"[-<>=!/\\.*]+")


def pasted_at(text: str, offset: int) -> Mask | None:
    character = text[offset]
    if character in _LINE_BREAKS:
        return _invisible(text, offset, "Replace with a line break", newline_of(text))
    if unicodedata.category(character) == "Zs":
        return _invisible(text, offset, "Replace with a plain space", " ")
    if unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f":
        return _rejoined(text, _invisible(text, offset, "Remove the character", ""))
    if character in _APOSTROPHES and text[max(0, offset - 7) : offset].lower() == "essence":
        return _look_alike(text, offset, "'")
    plain = unicodedata.normalize("NFKC", character)
    if unicodedata.decomposition(character).startswith(_SAME_MEANING) and _is_code(plain):
        return _look_alike(text, offset, plain)
    return None


def _is_code(plain: str) -> bool:
    return len(plain) == 1 and plain.isascii() and plain not in "$#"


def _look_alike(text: str, offset: int, plain: str) -> Mask:
    span = Span(offset, offset + 1)
    fix = replacement(f"Replace with `{plain}`", span, plain, safe=True)
    message = f"Essence Prime has no {described(text[offset])}; write `{plain}`"
    return Mask(syntax_error(message, span, fix), plain)


def _invisible(text: str, start: int, title: str, plain: str) -> Mask:
    """A run of one character, as in indentation, is one error."""
    end = start + 1
    while text[end : end + 1] == text[start]:
        end += 1
    span = Span(start, end)
    fix = replacement(title, span, plain * (end - start), safe=True)
    message = f"the invisible character {described(text[start])} is allowed only in a comment"
    return Mask(syntax_error(message, span, fix), " " * (end - start))


def _rejoined(text: str, mask: Mask) -> Mask:
    """A character without width must not cut a word or an operator, so its blank goes after it."""
    start, end = mask.error.span
    for part in (_WORD_PART, _SYMBOL_PART):
        if start and part.match(text, start - 1, start) and (rest := part.match(text, end)):
            return mask._replace(stand_in=rest[0] + mask.stand_in)
    return mask
