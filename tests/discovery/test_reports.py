"""What a user sees of the search: the lemmas, where it is stuck, the action and the setting."""

import asyncio

from consequent import Overrides, Verdict, Workspace
from consequent.ide.fixes.fix import edited
from consequent_server.lsp.found_lemmas import lemma_fix
from tests.checking import check, declaration, verdicts
from tests.discovery.programs import PROGRAMS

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


async def test_the_action_writes_facts_that_make_the_search_needless(pool, tmp_path):
    loop, path = asyncio.get_running_loop(), str(tmp_path / "sorting.scala")
    opened = []

    def wake():
        loop.call_soon_threadsafe(lambda: opened and opened[0].update())

    with Workspace(Overrides(cache=False), runner=pool, wake=wake) as workspace:
        opened.append(workspace)
        workspace.set_text(path, "import stainless.lang._\nimport stainless.collection._\n" + SORTS)
        workspace.track(path)
        workspace.finish()
        report = workspace.report(path)
        name = declaration(report, "sortSorts").declaration.name_span
        fix = await asyncio.wait_for(lemma_fix(workspace, report, name), 60)
        opened.clear()
    assert fix.title == "Write the lemma that this proof found into the file"
    after = edited(report.text, fix.edits)
    written = "\n".join(["@consequent.fact", *LEMMA]).replace("lemma", "sortSortsLemma")
    assert after == f"{report.text}\n{written}\n"
    (proof,) = declaration(check(after), "sortSorts").obligations
    assert (proof.verdict, proof.lemmas) == (Verdict.PROVED, ())
    assert [it.name for it in proof.axioms_used] == ["sortSortsLemma"]
