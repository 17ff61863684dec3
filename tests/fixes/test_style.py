"""Edits keep the way that the file is written."""

import pytest

from tests.fixes.sources import IMPORTS

DEF = "def f(xs: List[Int]): Int ="
REQUIRE = "require(xs.nonEmpty)"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            f"object A {{\n  {DEF} xs.head // the first\n}}\n",
            f"object A {{\n  {DEF} {{\n    {REQUIRE}\n    xs.head // the first\n  }}\n}}\n",
        ),
        (
            f"object A {{\r\n\t{DEF}\r\n\t\txs.head\r\n}}\r\n",
            f"object A {{\r\n\t{DEF} {{\r\n\t\t{REQUIRE}\r\n\t\txs.head\r\n\t}}\r\n}}\r\n",
        ),
        (
            f"object A {{\n    {DEF} {{ // why\n        // how\n        xs.head\n    }}\n}}\n",
            f"object A {{\n    {DEF} {{ // why\n        {REQUIRE}\n        // how\n"
            "        xs.head\n    }\n}\n",
        ),
        (f"{DEF} {{ xs.head }}\n", f"{DEF} {{ {REQUIRE}; xs.head }}\n"),
        (f"object A:\n  {DEF} xs.head\n", f"object A:\n  {DEF}\n    {REQUIRE}\n    xs.head\n"),
        (
            f"object A:\n  {DEF}\n    val x = xs.head\n    x\n",
            f"object A:\n  {DEF}\n    {REQUIRE}\n    val x = xs.head\n    x\n",
        ),
        (
            f"object A:\n  {DEF} xs match\n    case x :: _ => x\n",
            f"object A:\n  {DEF}\n    {REQUIRE}\n    xs match\n      case x :: _ => x\n",
        ),
    ],
)
async def test_a_precondition(offered, before, after):
    imports = IMPORTS.replace("\n", "\r\n") if "\r" in before else IMPORTS
    fixes = await offered(imports + before)
    assert fixes["Add the precondition `xs.nonEmpty`"] == imports + after
