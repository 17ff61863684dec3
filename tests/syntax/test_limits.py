import pytest

from consequent.syntax import limits
from consequent.syntax import tree as t
from consequent.syntax.parser import parse
from tests.syntax.show import errors_of

NUMBERS = [str(number) for number in range(2000)]
DEEP = limits.MAX_DEPTH + 1


@pytest.mark.parametrize(
    ("body", "field", "length"),
    [
        (f"List({', '.join(NUMBERS)})", "args", 2000),
        (" :: ".join(NUMBERS), "operands", 2000),
        (" &&\n".join(f"x > {n}" for n in NUMBERS), "operands", 2000),
        ("x match" + "".join(f"\n  case {n} => {n}" for n in NUMBERS[:500]), "cases", 500),
        ("".join(f"if (x == {n}) {n}\nelse " for n in NUMBERS[:500]) + "0", "branches", 500),
    ],
    ids=["list", "cons", "and", "match", "if"],
)
def test_long_chains_are_flat(body, field, length):
    (member,) = parse(f"def f = {body}").members
    assert member.errors == ()
    assert len(getattr(member.node.body, field)) == length


def test_nesting_just_within_the_limit_is_read():
    depth = limits.MAX_DEPTH // 2 - 5
    assert errors_of("def f = " + "g(" * depth + "1" + ")" * depth) == []
    depth = limits.MAX_DEPTH - 5
    assert errors_of("def f = " + "{" * depth + "1" + "}" * depth) == []


@pytest.mark.parametrize(
    "body",
    [
        "(" * DEEP * 10 + "1" + ")" * DEEP * 10,
        "a" + ".b" * DEEP,
        "x => " * DEEP + "1",
        "if (a) " * DEEP + "1",
        "x" + " match { case _ => 1 }" * DEEP,
        "{ case " + "a :: " * DEEP + "b => 1 }",
        "(x: " + "A => " * DEEP + "A)",
        "1" * (limits.MAX_DIGITS + 1),
        '"' + "a" * limits.MAX_STRING_LENGTH + '"',
    ],
    ids=lambda body: body[:12],
)
def test_past_a_limit_only_that_member_is_refused(body):
    refused, other = parse(f"def f(x: A): B = {body}\ndef g = 1").members
    assert isinstance(refused.node, t.FunctionDef)
    assert "limit" in refused.errors[0].message
    assert other.errors == ()


@pytest.mark.parametrize(
    "source",
    ["object A {" * (DEEP + 1) + "}" * (DEEP + 1), " " * (limits.MAX_FILE_LENGTH + 1)],
    ids=["classes", "file"],
)
def test_limits_on_a_whole_file(source):
    ((_, message),) = errors_of(source)
    assert "limit" in message
