"""What a user sees of the search: the lemmas, where it is stuck, the action and the setting."""

import asyncio

from consequent import Overrides, Verdict, Workspace
from consequent.ide.fixes.fix import edited
from consequent.ir.budget import Budget
from consequent.prover.decide import decide
from consequent_server.lsp.found_lemmas import lemma_fixes
from tests.checking import check, declaration, verdicts
from tests.discovery.programs import PROGRAMS
from tests.discovery.searching import postconditions

SORTS = PROGRAMS + "def sortSorts(list: List[BigInt]): Boolean = isSorted(sort(list)).holds\n"
LEMMA = [
    "def lemma(x: BigInt, xs: List[BigInt]): Boolean = {",
    "  require(isSorted(xs))",
    "  isSorted(insert(x, xs))",
    "}.holds",
]


def test_a_proof_has_its_induction_and_lemmas_as_scala():
    (proof,) = declaration(check(SORTS), "sortSorts").obligations
    assert proof.verdict is Verdict.PROVED
    assert proof.induction == "induction on `list`"
    (lemma,) = proof.lemmas
    assert (lemma.definition("lemma"), lemma.induction) == (LEMMA, "induction on `xs`")


def test_the_setting_turns_it_off():
    assert verdicts(check(SORTS, lemma_search=False, timeout=0.5))["sortSorts"] == "unknown"
    assert verdicts(check(SORTS, timeout=2))["sortSorts"] == "proved"


def test_an_unknown_says_where_the_proof_is_stuck():
    source = """
    def steps(n: BigInt): BigInt = if (n <= 0) 0 else steps(n - 1) + hidden(n)
    @opaque def hidden(n: BigInt): BigInt = n
    def grows(n: BigInt): Boolean = (steps(n) >= 0).holds
    """
    (claim,) = declaration(check(source, timeout=1), "grows").obligations
    assert claim.verdict is Verdict.UNKNOWN
    stuck = claim.outcome.stuck
    assert len(stuck.goal.induction) == len(stuck.values) == 1
    assert "hidden" in repr(stuck.case.conclusion)


async def actions(pool, tmp_path, source, name):
    """The text of the file, and the fixes that are offered on a declaration's name."""
    loop, path = asyncio.get_running_loop(), str(tmp_path / "sorting.scala")
    opened = []

    def wake():
        loop.call_soon_threadsafe(lambda: opened and opened[0].update())

    with Workspace(Overrides(cache=False), runner=pool, wake=wake) as workspace:
        opened.append(workspace)
        workspace.set_text(
            path, "import stainless.lang._\nimport stainless.collection._\n" + source
        )
        workspace.track(path)
        workspace.finish()
        report = workspace.report(path)
        span = declaration(report, name).declaration.name_span
        fixes = await asyncio.wait_for(lemma_fixes(workspace, report, span), 60)
        opened.clear()
    return report.text, fixes


async def test_the_actions_write_facts_or_contracts_that_make_the_search_needless(pool, tmp_path):
    text, (fix, contract) = await actions(pool, tmp_path, SORTS, "sortSorts")
    assert fix.title == "Write the lemma that this proof found into the file"
    after = edited(text, fix.edits)
    written = "\n".join(["@consequent.fact", *LEMMA]).replace("lemma", "sortSortsLemma")
    assert after == f"{text}\n{written}\n"
    (proof,) = declaration(check(after), "sortSorts").obligations
    assert (proof.verdict, proof.lemmas) == (Verdict.PROVED, ())
    assert [it.name for it in proof.axioms_used] == ["sortSortsLemma"]

    after = edited(text, contract.edits)
    assert "}.ensuring(res => isSorted(xs) ==> isSorted(res))\ndef sort(" in after
    (proof,) = declaration(check(after), "sortSorts").obligations
    assert (proof.verdict, proof.lemmas) == (Verdict.PROVED, ())


async def test_what_a_caller_needs_is_offered_as_a_contract(pool, tmp_path):
    source = """
def copies(x: BigInt, n: BigInt): List[BigInt] = {
  require(n >= 0)
  if (n == 0) Nil() else copies(x, n - 1) :+ x
}
def pick(y: BigInt, m: BigInt): BigInt = { require(m > 0); copies(y, m * m)(m - 1) }
"""
    text, fixes = await actions(pool, tmp_path, source, "pick")
    after = edited(text, fixes[-1].edits)
    assert "}.ensuring(res => res.length == n)" in after
    assert set(verdicts(check(after, lemma_search=False)).values()) == {"proved"}


def test_a_claim_whose_lemma_is_written_takes_little_work():
    source = """
    def rev[T](xs: List[T]): List[T] = if (xs.isEmpty) xs else rev(xs.tail) :+ xs.head
    def twice[T](xs: List[T]) = (rev(rev(xs)) == xs).holds
    @fact def joined[T](xs: List[T], ys: List[T]) = (rev(xs ++ ys) == rev(ys) ++ rev(xs)).holds
    """
    budget = Budget().portion(100_000)
    outcome = decide(postconditions(source)["twice"], budget).outcome
    assert (outcome.verdict, outcome.axioms_used) == (Verdict.PROVED, ("joined",))
