"""Each comparison can fail.

A front end that misreads its source is imitated by checking one text and giving Scala another.
"""

from contextlib import closing
from dataclasses import replace

import pytest

from tests.checking import IMPORTS
from tests.scala.claims import Program, claims_about
from tests.scala.comparisons import Kind, compare_batch
from tests.scala.jvm import Scala

pytestmark = pytest.mark.scala

# The source, with `@` where the texts differ; our part; Scala's part; what must be found.
CASES = {
    "type error": ("def f: Boolean = @", "true", "1234", Kind.ACCEPTS_INVALID),
    "late error": (
        "sealed trait A { def f: Int = 1 }; case class B() extends A { @ def f: Int = 2 }",
        "override",
        "        ",
        Kind.ACCEPTS_INVALID,
    ),
    "false error": ("def f: Boolean = @", "1234", "true", Kind.REJECTS_VALID),
    "value": ("def f(x: BigInt) = List(x @ 1)", "+", "-", Kind.DIFFERENT_RESULT),
    "type of a value": ("def f = @", "1 ", "1L", Kind.DIFFERENT_RESULT),
    "failure": ("def f = 1 / @", "0", "1", Kind.DIFFERENT_RESULT),
    "counterexample": (
        "def f(x: BigInt) = { x != 12345 || @ }.holds",
        "false",
        "true ",
        Kind.FALSE_COUNTEREXAMPLE,
    ),
    "counterexample that breaks the precondition": (
        "def f(x: BigInt) = { require(x != @); x != 12345 }.holds",
        "54321",
        "12345",
        Kind.FALSE_COUNTEREXAMPLE,
    ),
    "proof": ("def f(x: Int) = { x @ Int.MaxValue }.holds", "<=", "< ", Kind.FALSE_PROOF),
}


def _claims(source, ours, theirs):
    program = Program("case.scala", IMPORTS + source.replace("@", ours))
    misread = replace(program, text=IMPORTS + source.replace("@", theirs))
    return replace(claims_about(program), program=misread)


@pytest.fixture(scope="module")
def scala():
    with closing(Scala()) as started:
        yield started


@pytest.fixture(scope="module")
def found(scala):
    """The kinds of disagreement, by the name of the case and whether it is misread."""
    batch = {}
    for name, (source, ours, theirs, _) in CASES.items():
        batch[name, True] = _claims(source, ours, theirs)
        batch[name, False] = _claims(source, ours, ours)
    compared = compare_batch(scala, list(batch.values()))
    kinds = ({it.kind for it in comparison.tally.disagreements} for comparison in compared)
    return dict(zip(batch, kinds, strict=True))


@pytest.mark.parametrize("name", CASES)
def test_a_misreading_is_found(found, name):
    assert CASES[name][-1] in found[name, True]


@pytest.mark.parametrize("name", CASES)
def test_a_true_reading_agrees(found, name):
    assert found[name, False] == set()


@pytest.mark.parametrize("endless", ["def g: Int = g", "lazy val g: Int = g"])
def test_a_proved_function_that_does_not_return_is_found(scala, endless):
    claims = _claims("object A { def f: Int = g; @ }", "def g: Int = 1", endless)
    (comparison,) = compare_batch(scala, [claims])
    assert Kind.FALSE_PROOF in {it.kind for it in comparison.tally.disagreements}
