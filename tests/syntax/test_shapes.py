import pytest

from inseam.syntax.tree import Kind
from tests.syntax.shapes import constraints, declarations, descendants, model, shape

EXPRESSIONS = [
    ("!a < b", "(< (! a) b)"),
    ("!a ** 2", "(** (! a) 2)"),
    ("2**3**2", "(** 2 (** 3 2))"),
    ("-2**2", "(- (** 2 2))"),
    ("2 ** -x * 3", "(* (** 2 (- x)) 3)"),
    ("2 ** !true", "(** 2 (! true))"),
    ("-7/2", "(/ (- 7) 2)"),
    ("--x", "(- (- x))"),
    ("!!x", "(! (! x))"),
    ("!-x", "(! (- x))"),
    ("a<-b", "(< a (- b))"),
    ("x<lexi", "(<lex x i)"),
    ("a * b / c * d * e", "(* (/ (* a b) c) d e)"),
    ("a - b + c * d", "(+ a minus:b (* c d))"),
    ("(a + b) + c", "(+ (brackets (+ a b)) c)"),
    ("A union B intersect C - D", "(+ (union A (intersect B C)) minus:D)"),
    ("a \\/ b xor c /\\ d /\\ e", "(\\/ a (xor b (/\\ c d e)))"),
    ("a \\/ b => c = d", "(-> (\\/ a b) (= c d))"),
    ("a <=> b", "(<-> a b)"),
    ("x = 2 in int(0)", "(in (= x 2) (int_domain 0))"),
    ("x in int(1) = true", "(= (in x (int_domain 1)) true)"),
    ("x in {}", "(in x (int_domain))"),
    ("{..2, 3.., ..}", "(int_domain (range (open) 2) (range 3 (open)) (range (open) (open)))"),
    ("sum i : D . m[i] = 3", "(sum (generator (names i) D) (= (index m i) 3))"),
    ("a -> forall i, j : D . b -> c", "(-> a (forAll (generator (names i j) D) (-> b c)))"),
    ("2 * -sum i : D . e + 1", "(* 2 (- (sum (generator (names i) D) (+ e 1))))"),
    ("||x| - |y||", "(absolute (+ (absolute x) minus:(absolute y)))"),
    ("[|x| > i | i : D]", "(comprehension (> (absolute x) i) (generator (names i) D))"),
    ("[x > |i| | i : D]", "(comprehension (> x (absolute i)) (generator (names i) D))"),
    ("[e | ]", "(comprehension e)"),
    (
        "[e | i, j : D, k : E, a, b; F]",
        "(comprehension e (generator (names i j) D) (generator (names k) E) a b (indexed_by F))",
    ),
    ("f([1, -2, $ 9\n 3; D])", "(call f (matrix 1 (- 2) 3 (indexed_by D)))"),
    ("f([1, 2,])", "(call f (matrix 1 2))"),
    (
        "[] : `matrix [int] of bool`",
        "(annotated (matrix) (matrix_domain (all_integers) (bool_domain)))",
    ),
    ("m[i, ..][k]", "(index (index m i (whole)) k)"),
    ("xor(be) xor xor", "(xor (call xor be) xor)"),
    ("heuristic + branching = min(on, of)", "(= (+ heuristic branching) (call min on of))"),
]

STATEMENTS = [
    ("given a, b : int", "(given (names a b) (all_integers))"),
    ("find be : matrix indexed by [of, by] of of", "(find (names be) (matrix_domain of by of))"),
    ("letting be be be", "(letting be be)"),
    ("letting n = 1 = 2", "(letting n (= 1 2))"),
    ("letting n = domain", "(letting n domain)"),
    ("letting D be domain bool", "(letting_domain D (bool_domain))"),
    ("letting n : D be 1", "(letting_typed n D 1)"),
    ("letting minimizing be param", "(letting minimizing param)"),
    ("letting heuristic = branching", "(letting heuristic branching)"),
    ("where n > 0", "(where (> n 0))"),
    ("branching $ why\n on [x, y,]", "(branching x y)"),
    ("branching on []", "(branching)"),
    ("heuristic sdf", "(heuristic sdf)"),
    ("maximising x", "(maximising x)"),
]


@pytest.mark.parametrize(("source", "expected"), EXPRESSIONS)
def test_expression(source, expected):
    tree = model(constraints(source))
    assert tree.errors == []
    [constraint] = tree.statements[2:]
    assert shape(constraint.children[0]) == expected
    assert constraint.span.of(tree.text) == source


@pytest.mark.parametrize(("source", "expected"), STATEMENTS)
def test_statement(source, expected):
    tree = model(declarations(source))
    assert tree.errors == []
    assert shape(tree.statements[1]) == expected
    assert tree.statements[1].span.of(tree.text) == source


@pytest.mark.parametrize("source", [source for source, _ in EXPRESSIONS])
def test_leaves_span_their_text_and_parents_their_children(source):
    tree = model(constraints(source))
    for node in descendants(tree.statements):
        assert all(node.span.contains(child.span) for child in node.children)
        if node.kind in (Kind.NAME, Kind.INTEGER):
            assert node.span.of(tree.text) == node.text


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_comments_are_kept_and_hide_what_they_hold(newline):
    tree = model(constraints("a, $ find (x,\nb $ ≠\n").replace("\n", newline))
    assert tree.errors == []
    assert [span.of(tree.text) for span in tree.comments] == ["$ find (x,", "$ ≠"]
    assert [node.span.of(tree.text) for node in tree.statements[2:]] == ["a", "b"]
