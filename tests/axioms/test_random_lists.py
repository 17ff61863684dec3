"""Random axioms about the contents of lists, against concrete functions that satisfy them."""

from itertools import islice, product
from random import Random

from tests.axioms.random_axioms import Statement
from tests.checking import check, declaration

HELPERS = """
type L = List[BigInt]
def f(x: L): L = ???
def same(a: L, b: L): Boolean = a.content == b.content
def within(a: L, b: L): Boolean = a.content.subsetOf(b.content)
def count(a: L): BigInt = a.content.size
def length(a: L): BigInt = a.size
def push(e: BigInt, a: L): L = e :: a
"""
MEANINGS = {
    "same": lambda a, b: set(a) == set(b),
    "within": lambda a, b: set(a) <= set(b),
    "count": lambda a: len(set(a)),
    "length": len,
    "push": lambda e, a: (e, *a),
}
CONCRETE = [
    lambda x: x,
    lambda x: x[::-1],
    lambda x: (),
    lambda x: (0, *x),
    lambda x: x[1:],
    lambda x: x + x,
    lambda x: tuple(e for e in x if e % 2 == 0),
    lambda x: tuple(e + 1 for e in x),
    lambda x: tuple(sorted(set(x))),
]
LISTS = [row for length in range(4) for row in product(range(3), repeat=length)]
AXIOMS = [
    Statement(("same(x, y)",), "same(f(x), f(y))"),
    Statement(("same(x, y)",), "f(x) == f(y)"),
    Statement(("within(x, y)",), "within(f(x), f(y))"),
    Statement(("length(x) <= length(y)",), "length(f(x)) <= length(f(y))"),
    Statement(("same(f(x), f(y))",), "same(x, y)"),
    Statement(("x != y",), "f(x) != f(y)"),
    Statement((), "within(f(x), x)"),
    Statement((), "within(x, f(x))"),
    Statement((), "count(f(x)) <= count(x) + 1"),
    Statement((), "length(f(x)) >= length(x)"),
]
TERMS = ["x", "f(x)", "f(y)", "f(push(0, x))", "f(push(0, push(0, x)))", "f(f(x))", "push(0, f(x))"]
ATOMS = ["same({}, {})", "within({}, {})", "{} != {}", "count({}) <= count({})"]


def holds(statement, function):
    return all(statement.instances({**MEANINGS, "f": function}, LISTS))


def random_lemma(random):
    premises = random.choice([(), (), ("same(x, y)",), ("within(x, y)",), ("x != y",)])
    return Statement(premises, random.choice(ATOMS).format(*random.sample(TERMS, 2)))


def compare(seed):
    random = Random(seed)
    function = random.choice(CONCRETE)
    shuffled = random.sample(AXIOMS, len(AXIOMS))
    axioms = list(islice((it for it in shuffled if holds(it, function)), random.randint(1, 2)))
    models = [it for it in CONCRETE if all(holds(axiom, it) for axiom in axioms)]
    drawn = (random_lemma(random) for _ in range(100))
    likely = (it for it in drawn if all(holds(it, model) for model in models[::2]))
    lemmas = [*islice(likely, 4), random_lemma(random)]
    text = HELPERS
    for number, axiom in enumerate(axioms):
        text += f"@axiom def a{number}(x: L, y: L): Boolean = {{ {axiom.scala(random)} }}\n"
    for number, lemma in enumerate(lemmas):
        text += f"def l{number}(x: L, y: L): Boolean = {{ {lemma.scala(random)} }}.holds\n"
    report = check(text)

    own = [declaration(report, f"a{n}").obligations[0].outcome for n in range(len(axioms))]
    assert all(outcome.verdict == "trusted" for outcome in own), text
    verdicts = [declaration(report, f"l{number}").verdict for number in range(len(lemmas))]
    for lemma, verdict in zip(lemmas, verdicts, strict=True):
        assert verdict != "proved" or all(holds(lemma, model) for model in models), text
    if all(outcome.axiom.complete for outcome in own):
        assert set(verdicts) <= {"proved", "refuted"}, text
    return verdicts


def test_proofs_hold_of_concrete_functions_and_complete_axioms_leave_nothing_open():
    assert {"proved", "refuted"} <= {verdict for seed in range(5) for verdict in compare(seed)}
