import pytest

from tests.fixes.sources import IMPORTS, WEAK, source

SIZE = "@opaque def size(xs: List[Int]): BigInt = {}"
BODY = "if (xs.isEmpty) BigInt(0) else 1 + size(xs.tail)"
USER = "def natural(xs: List[Int]): Boolean = { size(xs) + 1 > 0 }.holds"


def strengthened(fixes):
    """The texts after the fixes that change a postcondition. An `unfold` is offered too."""
    return [text for title, text in fixes.items() if title.startswith("Strengthen")]


async def test_a_function_can_be_too_weak_for_its_own_induction(offered):
    claim = "n == acc + xs.length"
    after = WEAK.replace(
        "(acc == 0) ==> (n == xs.length)", f"((acc == 0) ==> (n == xs.length)) && {claim}"
    )
    assert await offered(source(WEAK)) == {
        f"Strengthen the postcondition of `countFrom` with `{claim}`": source(after)
    }


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (f"{{ {BODY} }}", f"{{ {BODY} }}.ensuring(res => res >= 0)"),
        (BODY, f"{{\n  {BODY}\n}}.ensuring(res => res >= 0)"),
        (
            f"{{ {BODY} }}.ensuring(_ > -5)",
            f"{{ {BODY} }}.ensuring(res => res > -5 && res >= 0)",
        ),
        (
            f"{{ {BODY} }} ensuring {{ n => n > -5 || n < -9 }}",
            f"{{ {BODY} }} ensuring {{ n => (n > -5 || n < -9) && n >= 0 }}",
        ),
    ],
)
async def test_it_joins_the_postcondition_however_that_is_written(offered, before, after):
    fixes = await offered(source(SIZE.format(before), USER))
    assert strengthened(fixes) == [source(SIZE.format(after), USER)]


async def test_it_uses_the_names_of_a_pattern(offered):
    pair = "@opaque def pair(n: BigInt) = {{ (n, n + 1) }}.ensuring {{ case (a, b) => {} }}"
    user = "def differ(n: BigInt): Boolean = { pair(n)._2 > n }.holds"
    fixes = await offered(source(pair.format("a == n"), user))
    assert strengthened(fixes) == [source(pair.format("a == n && b == n + 1"), user)]


async def test_the_function_may_be_in_another_file(offered):
    other = f"{IMPORTS}object Sizes {{\n  {SIZE.format(f'{{ {BODY} }}')}\n}}\n"
    fixes = await offered(source("import Sizes._", USER), other)
    assert strengthened(fixes) == [other.replace(") }\n", ") }.ensuring(res => res >= 0)\n")]


async def test_the_body_itself_is_the_last_resort(offered):
    scale = "@opaque def scale(n: BigInt): BigInt = 7 * n + 3"
    user = "def apart(a: BigInt, b: BigInt): Boolean = { scale(a) - scale(b) != 1 }.holds"
    assert list(await offered(source(scale, user))) == [
        "Strengthen the postcondition of `scale` with `res == 7 * n + 3`"
    ]


async def test_nothing_is_offered_if_no_claim_that_we_can_think_of_helps(offered):
    scale = "@opaque def scale(n: BigInt): BigInt = if (n <= 0) 0 else 7 + scale(n - 1)"
    user = "def apart(a: BigInt, b: BigInt): Boolean = { scale(a) - scale(b) != 1 }.holds"
    assert await offered(source(scale, user)) == {}
