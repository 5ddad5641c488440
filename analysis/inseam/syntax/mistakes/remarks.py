"""The comments of other languages: `//`, `#`, `%` and `/* */`."""

import re
from string import ascii_letters, digits

from inseam.diagnostics import Fix, replacement
from inseam.source.lines import line_end, newline_of
from inseam.source.spans import Span
from inseam.syntax.errors import Mask, syntax_error
from inseam.syntax.words import GAP, OR_STOP, QUANTIFIERS, RESERVED, SOFT, STATEMENT_KEYWORDS, WORD

MARKERS = ("%", "#", "//", "/*")
# The usual remainder, which needs no closer look.
PLAIN_REMAINDER = (
    r"%(?:(?<=[\w)\]]%)|(?<=[\w)\]] %))"
    r"(?= ?(?:[(|]|[0-9]++ ?[-+*,]|\w++(?: ?[=<>!)\]\\$]|\[| [-+*/]|,[\r\n])))"
)

_BLANK = r"[^\S\r\n]"
_STATEMENT = "|".join((*STATEMENT_KEYWORDS, "such"))
_AFTER_OPERAND = (
    f"{_STATEMENT}|branching|heuristic|in|xor|union|intersect|be|and|or|mod|div|param|parameter"
)
# Two words side by side are no expression, unless one of them is a keyword.
_PROSE = re.compile(
    rf"{_BLANK}*+(?:(?:{_STATEMENT}){_BLANK}++\w|(?!(?:{'|'.join(QUANTIFIERS)}|matrix)\b)"
    rf"\w++(?::|(?:-\w++{OR_STOP})*+{_BLANK}++(?!(?:{_AFTER_OPERAND})\b)\w))"
)
_PLAIN_WORD = rf"\b(?!(?:{'|'.join(sorted(RESERVED | SOFT))}|lex|{_AFTER_OPERAND})\b){WORD}"
_LATER_PROSE = re.compile(rf"[^\r\n$%#/]*?{_PLAIN_WORD} ++{_PLAIN_WORD}")
_NO_OPERAND = re.compile(rf"(?:{GAP}-{OR_STOP})*+{GAP}(?:[^\w(\[{{|!]|(?:{_STATEMENT})\b|\Z)")
_DIVISOR = re.compile(
    rf" ?(?:\(|[0-9]++(?![ .:)]*+[A-Za-z])|{WORD}(?:[(\[)\]]| ?[=<>!]| [-+*] |,{_BLANK}*+[\r\n]))"
)
_HEADER_END = re.compile(r"(?i:essence)'?\s*[0-9]+\.[0-9]+\Z")
_DOMAIN_PLACE = re.compile(r"(?:\]\s*of|\b(?:find|given)\b[\w\s,]*:)\Z")
_WORD_CHARACTERS = ascii_letters + digits + "_"
_BLOCK_LINE = re.compile(rf"([\r\n]{_BLANK}*+)(?:\*++(?!\S){_BLANK}?)?(?=[^\r\n])")


def remark_at(text: str, start: int, code: str) -> Mask | None:
    """`code` is the end of what stands before the marker, without comments."""
    marker = next(marker for marker in MARKERS if text.startswith(marker, start))
    span = Span(start, start + len(marker))
    if marker == "/*" and (closing := text.find("*/", span.end)) >= 0:
        return _block(text, span, closing)
    is_first = _starts_line(text, start)
    is_prose = bool(
        _PROSE.match(text, span.end) or (is_first and _LATER_PROSE.match(text, span.end))
    )
    is_apart = _ends_item(code)
    may_be_operator = code[-1:] in _WORD_CHARACTERS + ")]}|`" and not (is_apart or is_prose)
    if marker == "%" and not (is_apart or is_prose):
        is_alone = is_first or text.startswith("%%", start)
        if not is_alone or (may_be_operator and not _NO_OPERAND.match(text, span.end)):
            return None
    if marker == "//" and may_be_operator and not is_first and _DIVISOR.match(text, span.end):
        message = "Essence Prime has no `//`; division is `/`, and a comment starts with `$`"
        comment = _commenting(text, span, safe=False)
        return Mask(syntax_error(message, span, _dividing(span), comment), "/ ")
    if marker == "/*" or (marker == "#" and text[span.end : span.end + 1].isalpha()):
        # The comment may be meant to go on below, and `#x` may be meant as a size.
        safe = is_prose and marker == "#"
    else:
        safe = (
            (is_first and not (may_be_operator and marker == "//"))
            or is_apart
            or (is_prose and marker != "%")
        )
    fixes = [_commenting(text, span, safe=safe)]
    if marker == "//" and may_be_operator and not safe:
        fixes.append(_dividing(span))
    error = syntax_error(f"a comment starts with `$`, not `{marker}`", span, *fixes)
    return Mask(error, " " * (line_end(text, start).start - start))


def _ends_item(code: str) -> bool:
    """Whether no operator can follow: at the start, or after a separator, a header or a domain."""
    if code.endswith(")"):
        depth = 0
        for offset in range(len(code) - 1, -1, -1):
            depth += (code[offset] == ")") - (code[offset] == "(")
            if not depth:
                return _last_word(code[:offset].rstrip()) == "int"
        return False
    word = _last_word(code)
    if not word:
        return code[-1:] in ("", ",", ";")
    before = code.removesuffix(word).rstrip()
    if before.endswith((":", "of")) and _DOMAIN_PLACE.search(before):
        return True
    return word in ("int", "bool", "that") or (
        before.endswith(".") and bool(_HEADER_END.search(code))
    )


def _last_word(code: str) -> str:
    return code[len(code.rstrip(_WORD_CHARACTERS)) :]


def _starts_line(text: str, offset: int) -> bool:
    while offset and text[offset - 1] not in "\r\n":
        offset -= 1
        if not text[offset].isspace():
            return False
    return True


def _dividing(marker: Span) -> Fix:
    return replacement("Divide with `/`", marker, "/")


def _commenting(text: str, marker: Span, *, safe: bool) -> Fix:
    """A ruler such as `%%%%` becomes one of `$`."""
    end, count = marker.end, 1
    while text.startswith(marker.of(text), end):
        end, count = end + marker.end - marker.start, count + 1
    return replacement("Replace with `$`", Span(marker.start, end), "$" * count, safe=safe)


def _block(text: str, opening: Span, closing: int) -> Mask:
    whole = Span(opening.start, closing + 2)
    comment = "$" + _BLOCK_LINE.sub(r"\1$ ", text[opening.end : closing].rstrip()).rstrip()
    following = text[whole.end : line_end(text, whole.end).start].lstrip()
    if following and not following.startswith("$"):
        comment += newline_of(text)
    fix = replacement("Start each line of the comment with `$`", whole, comment, safe=True)
    error = syntax_error(
        "a comment starts with `$`, not `/*`, and ends with its line", opening, fix
    )
    return Mask(error, re.sub(r"[^\r\n]", " ", whole.of(text)))
