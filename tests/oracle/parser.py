"""A recursive-descent parser. Domains, expressions and statements are all `Node`s."""

import re

from tests.oracle.errors import Illegal, require

COMMENT = re.compile(r"\$[^\r\n]*")
HEADER = re.compile(r"\s*language\s+(ESSENCE'|Essence(?!'))\s*\d+\.\d+")
TOKEN = re.compile(
    r"[A-Za-z][A-Za-z0-9_]*|[0-9]+|<->|<=>|[<>]=?lex|->|=>|[<>!]=|\*\*|\.\.|/\\|\\/|\S"
)
SYNONYMS = {"forall": "forAll", "alldifferent": "allDiff", "=>": "->", "<=>": "<->"}
STATEMENTS = {"given", "letting", "find", "where", "such", "minimising", "maximising"}
RESERVED = {
    *STATEMENTS,
    *("language", "that", "matrix", "int", "bool", "true", "false", "forAll", "exists"),
    *("sum", "min", "max", "in", "union", "intersect", "table", "tableshort"),
}
COMPARISONS = {"=", "!=", "<", "<=", ">", ">="}
LEX = {"<lex", "<=lex", ">lex", ">=lex"}
ARROWS = {"->", "<->"}
LOOSEST_FIRST = [
    ARROWS,
    {"\\/"},
    {"xor"},
    {"/\\"},
    {*COMPARISONS, *LEX, "in"},
    {"+", "-", "union"},
    {"*", "/", "%", "intersect"},
]
LEVEL = {symbol: level for level, symbols in enumerate(LOOSEST_FIRST) for symbol in symbols}
END = "end of file"


class Node:
    """`kind` says what `parts` holds; the type checker fills in `type`."""

    def __init__(self, kind, *parts):
        self.kind = kind
        self.parts = parts
        self.type = None


def parse(text, *, needs_header):
    """The statements of a model or parameter file."""
    text = COMMENT.sub("", text)
    header = HEADER.match(text)
    require(header or not needs_header, "the header is missing")
    parser = Parser(text[header.end() :] if header else text)
    statements = []
    while parser.peek() != END:
        statements.append(parser.statement())
    return statements


def parse_expression(text):
    parser = Parser(COMMENT.sub("", text))
    expression = parser.expression()
    parser.expect(END)
    return expression


def is_name(token):
    return token[0].isalpha() and token != END and token not in RESERVED


class Parser:
    def __init__(self, text):
        self.tokens = [SYNONYMS.get(token, token) for token in TOKEN.findall(text)]
        self.position = 0

    def peek(self, ahead=0):
        position = self.position + ahead
        return self.tokens[position] if position < len(self.tokens) else END

    def take(self):
        self.position += 1
        return self.peek(-1)

    def accept(self, *choices):
        return self.take() if self.peek() in choices else None

    def expect(self, *choices):
        require(self.peek() in choices, f"expected {choices[0]}, found {self.peek()}")
        return self.take()

    def name(self):
        require(is_name(self.peek()), f"expected a name, found {self.peek()}")
        return self.take()

    def separated(self, item, closers=(), *, trailing_comma=False):
        items = [] if self.peek() in closers else [item()]
        while items and self.accept(",") and not (trailing_comma and self.peek() in closers):
            items.append(item())
        return items

    def enclosed(self, opener, item, closer, **options):
        self.expect(opener)
        items = self.separated(item, (closer,), **options)
        self.expect(closer)
        return items

    def statement(self):
        keyword = self.expect(*sorted(STATEMENTS), "branching", "heuristic")
        if keyword in ("given", "find"):
            return Node(keyword, *self.binder())
        if keyword == "letting":
            return self.letting()
        if keyword == "such":
            self.expect("that")
            return Node("such that", *self.separated(self.expression, (END,)))
        if keyword == "branching":
            self.expect("on")
            return Node(keyword, *self.enclosed("[", self.expression, "]", trailing_comma=True))
        if keyword == "heuristic":
            self.expect("static", "sdf", "ldf", "srf", "conflict", "wdeg", "domoverwdeg")
            return Node(keyword)
        return Node(keyword, self.expression())

    def letting(self):
        name = self.name()
        if self.accept(":"):
            domain = self.domain()
            self.expect("be")
            return Node("letting", name, domain, self.expression())
        if self.expect("be", "=") == "be":
            self.accept("domain")
        return Node("letting", name, None, self.expression())

    def binder(self):
        names = self.separated(self.name)
        self.expect(":")
        return names, self.domain()

    def at_binder(self):
        ahead = 0
        while is_name(self.peek(ahead)) and self.peek(ahead + 1) == ",":
            ahead += 2
        return is_name(self.peek(ahead)) and self.peek(ahead + 1) == ":"

    def domain(self):
        return self.expression(LEVEL["union"])

    def expression(self, loosest=0):
        left, previous = self.signed(), None
        while LEVEL.get(self.peek(), -1) >= loosest:
            symbol = self.take()
            for group in (ARROWS, COMPARISONS):
                require(not {symbol, previous} <= group, f"{symbol} does not associate")
            left = Node("operator", symbol, [left, self.expression(LEVEL[symbol] + 1)])
            previous = symbol
        return left

    def signed(self):
        if self.accept("-"):
            return Node("operator", "negate", [self.signed()])
        base = self.negated()
        return Node("operator", "**", [base, self.signed()]) if self.accept("**") else base

    def negated(self):
        if self.accept("!"):
            return Node("operator", "!", [self.negated()])
        node = self.primary()
        while self.peek() == "[":
            node = Node("index", node, self.enclosed("[", self.subscript, "]"))
        return node

    def subscript(self):
        return None if self.accept("..") else self.expression()

    def range(self):
        low = None if self.peek() == ".." else self.expression()
        if not self.accept(".."):
            return low
        return Node("range", low, None if self.peek() in (",", ")", "}") else self.expression())

    def primary(self):
        if self.peek() == "{":
            return Node("int", *self.enclosed("{", self.range, "}"))
        token = self.take()
        if token.isdecimal():
            return Node("literal", int(token))
        if token in ("true", "false"):
            return Node("literal", token == "true")
        if token in ("(", "|"):
            inner = self.expression()
            self.expect(")" if token == "(" else "|")
            return inner if token == "(" else Node("operator", "absolute", [inner])
        if token == "[":
            return self.matrix()
        if token in ("bool", "int", "matrix"):
            return self.basic_domain(token)
        if token in ("forAll", "exists") or (token == "sum" and self.peek() != "("):
            binder = self.binder()
            self.expect(".")
            return Node("quantifier", token, binder, self.expression())
        if token[0].isalpha() and self.peek() == "(":
            return Node("call", token, self.enclosed("(", self.expression, ")"))
        if is_name(token):
            return Node("name", token)
        raise Illegal(f"expected an expression, found {token}")

    def basic_domain(self, keyword):
        if keyword == "bool":
            return Node("bool")
        if keyword == "int" and self.peek() == "(":
            return Node("int", *self.enclosed("(", self.range, ")"))
        if keyword == "int":
            return Node("int", Node("range", None, None))
        if self.accept("indexed"):
            self.expect("by")
        indices = self.enclosed("[", self.domain, "]")
        self.expect("of")
        return Node("matrix_domain", indices, self.domain())

    def matrix(self):
        items = self.separated(self.expression, ("]", ";"), trailing_comma=True)
        binders, guards = [], []
        if len(items) == 1 and self.accept("|"):
            while not (binders or guards) or self.accept(","):
                if self.at_binder() and not guards:
                    binders.append(self.binder())
                else:
                    guards.append(self.expression())
        index = self.domain() if self.accept(";") else None
        self.expect("]")
        if binders or guards:
            return Node("comprehension", items[0], binders, guards, index)
        if not items and self.accept(":"):
            return Node("empty", *self.enclosed("`", self.domain, "`"))
        return Node("matrix", items, index)
