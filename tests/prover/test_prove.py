"""`prove` with lemmas that a caller has proved."""

from consequent.ir.budget import Budget
from consequent.ir.expressions import Call, Literal, Op, Primitive, Var
from consequent.ir.sorts import BIG_INT, BOOLEAN
from consequent.prover.answers import Proved
from consequent.prover.goals.checks import CheckGoal
from consequent.prover.lemmas import Claim, Lemma
from consequent.prover.prove import Shallow, prove
from consequent.vcgen.outcome import Aspect, Premise
from tests.discovery.searching import postconditions

SOURCE = """
@opaque def square(n: BigInt): BigInt = n * n
def claim(n: BigInt): Boolean = (square(n + 1) > -1).holds
"""


def is_not_negative(premise):
    n = Var(0, BIG_INT, 0)
    args = (Call("square", (), (n,), BIG_INT, 1), Literal(0, BIG_INT, 2))
    return Lemma(Claim("squares", (n,), (), Primitive(Op.AT_LEAST, args, BOOLEAN, 3)), (premise,))


def test_a_lemma_is_used_unless_it_rests_on_the_goal():
    obligation = postconditions(SOURCE)["claim"]

    def answer(*lemmas):
        return prove(CheckGoal(obligation), lemmas, Budget(1), Shallow(8, depth=3))

    assert not isinstance(answer(), Proved)
    assert not isinstance(answer(is_not_negative(Premise("claim", Aspect.WHOLE))), Proved)
    premise = Premise("square", Aspect.TERMINATION)
    proof = answer(is_not_negative(premise))
    assert proof.lemmas == ("squares",)
    assert premise in proof.premises
