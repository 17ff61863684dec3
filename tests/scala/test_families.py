"""The generators are repeatable and varied. These tests need no JVM."""

import pytest

from tests.scala.corpus import generated_programs
from tests.scala.families import FAMILIES


@pytest.mark.parametrize("family", FAMILIES)
def test_programs_seldom_repeat(family):
    assert len({it.text for it in generated_programs(100, "0", [family])}) >= 85


def test_a_larger_run_includes_a_smaller_one():
    assert generated_programs(60, "7")[:30] == generated_programs(30, "7")


def test_the_seed_changes_the_programs():
    texts = [[it.text for it in generated_programs(30, seed)] for seed in "01"]
    assert texts[0] != texts[1]
