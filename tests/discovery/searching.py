"""Runs the search for lemmas by itself, without the solver's attempt before it."""

from consequent import Overrides, Verdict, check_text
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind
from consequent.prover.discovery.discovery import Discovery
from consequent.vcgen.outcome import Outcome
from tests.checking import IMPORTS, obligations_in


def postconditions(source):
    """By the bare name of each function, its last postcondition, which nothing has solved."""
    found = {}

    class Collecting:
        def submit(self, jobs):
            for job in list(jobs):
                claims = (
                    it for it in obligations_in(job) if it.target.kind is CheckKind.POSTCONDITION
                )
                found.update((it.target.function.rpartition(".")[2], it) for it in claims)
                job.deliver({} if isinstance(job.args[0], tuple) else Outcome(Verdict.UNKNOWN))

    report = check_text(IMPORTS + source, Overrides(cache=False), Collecting())
    assert not {it.verdict for it in report.declarations} & {Verdict.ERROR, Verdict.UNSUPPORTED}
    return found


def search(obligation, work=400_000):
    """The proof, or None."""
    return Discovery(obligation, Budget()).run(work)
