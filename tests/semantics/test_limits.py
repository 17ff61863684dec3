"""Large inputs give shallow trees, and nothing grows exponentially."""

import pytest

from consequent.frontend.project import analyze_text
from consequent.ir.expressions import children
from consequent.syntax.limits import MAX_DEPTH
from tests.semantics.sources import messages
from tests.semantics.well_formed import check_analysis

NUMBERS = [str(number) for number in range(2000)]
NESTING = MAX_DEPTH // 2 - 5
STACK = "case class S(n: Int) { def ::(m: Int) = S(m) }\n"
OVERLOADS = "def g(n: Int) = n\ndef g(n: Long) = n\ndef d(n: Int)(m: Int = n) = m\n"


def depth(expr):
    level, count = [expr], 0
    while level:
        level, count = [child for node in level for child in children(node)], count + 1
    return count


@pytest.mark.parametrize(
    "body",
    [
        f"List({', '.join(NUMBERS)})",
        " :: ".join([*NUMBERS, "Nil[Int]()"]),
        " :: ".join([*NUMBERS, "S(0)"]),
        " + ".join(NUMBERS),
        " && ".join(f"n > {number}" for number in NUMBERS),
        "n match { " + " ".join(f"case {number} => {number};" for number in NUMBERS[:500]) + " }",
        " else ".join([*(f"if (n == {number}) 1" for number in NUMBERS[:500]), "0"]),
        "{ " + "; ".join(f"val v{number} = n" for number in NUMBERS[:500]) + " }",
    ],
    ids=["literal", "cons", "method", "sum", "and", "match", "if", "block"],
)
def test_long_chains(body):
    analysis = analyze_text(f"{STACK}def f(n: Int) = {body}")
    assert messages(analysis) == []
    assert depth(analysis.program.functions["f"].body) < 50


@pytest.mark.parametrize(
    ("before", "after"),
    [("g(", ")"), ("d(", ")()"), ("(", " max 1)"), ("{ def h = ", "; h }"), ("Some(", ").get")],
)
def test_deep_nesting(before, after):
    count = NESTING // 2 if before.startswith(("{", "Some", "d")) else NESTING
    analysis = analyze_text(f"{OVERLOADS}def f(n: Int) = {before * count}n{after * count}")
    assert messages(analysis) == []
    check_analysis(analysis)


def test_a_long_chain_of_inferred_types():
    text = "".join(f"def f{n} = f{n + 1}\n" for n in range(600)) + "def f600 = true"
    analysis = analyze_text(text)
    assert messages(analysis) == []
    assert analysis.program.functions["f0"].result.sort.kind == "Boolean"


def test_a_long_cycle_of_inferred_types():
    analysis = analyze_text("".join(f"def f{n} = f{(n + 1) % 50}\n" for n in range(50)))
    assert len(messages(analysis)) == 50
    assert all("needs a result type" in message for message in messages(analysis))


@pytest.mark.parametrize(
    "text",
    [
        "def f = { val v0 = 1; "
        + "".join(f"val v{n + 1} = (v{n}, v{n}); " for n in range(60))
        + "v60 }",
        "def d[T](x: T) = (x, x)\ndef f = " + "d(" * 60 + "1" + ")" * 60,
        "def v0 = 1\n" + "".join(f"def v{n + 1} = (v{n}, v{n})\n" for n in range(60)),
        "type T0 = Int\n" + "".join(f"type T{n + 1} = (T{n}, T{n})\n" for n in range(60)),
    ],
    ids=["vals", "calls", "defs", "aliases"],
)
def test_a_type_of_exponential_size_is_refused(text):
    assert "a type with more than 2000 parts" in messages(analyze_text(text))[0]
