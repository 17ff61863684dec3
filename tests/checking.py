"""Checks a source string in this process, so that a test sees the solver's own exceptions.

report = check("def f(x: BigInt) = { x + 1 }.ensuring(_ > x)")
assert verdicts(report) == {"f": "proved"}
"""

import textwrap

from consequent import Overrides, check_text

IMPORTS = (
    "import stainless.lang._; import stainless.collection._; "
    "import stainless.annotation._; import stainless.proof._; import consequent._\n"
)


class InProcess:
    """Runs each job at once, in place of a pool."""

    def submit(self, jobs):
        for job in jobs:
            if not job.over:
                job.deliver(job.function(*job.args))


def check(source, **settings):
    """The `FileReport`, with no cache. Settings are those of `Overrides`.

    A source without imports gets the usual ones, as one more line at the top.
    """
    text = textwrap.dedent(source)
    if not text.lstrip().startswith(("import ", "package ")):
        text = IMPORTS + text
    return check_text(text, Overrides(**{"cache": False, **settings}), InProcess())


def verdicts(report):
    """By declaration name, as strings."""
    return {declaration.name: str(declaration.verdict) for declaration in report.declarations}


def declaration(report, name):
    (found,) = (it for it in report.declarations if it.name == name)
    return found


def counterexample(report, name):
    """The values of the first failing obligation of a declaration, as Scala source by name."""
    witness = next(it.witness for it in declaration(report, name).obligations if it.witness)
    return {value.name: value.value for value in witness.inputs}


def obligations_in(job):
    """Those that a job solves: one, or several of one function."""
    return job.args[0] if isinstance(job.args[0], tuple) else job.args[:1]


def obligations(source):
    """The obligations of a source, as a worker gets them."""
    found = {}

    class Recording(InProcess):
        def submit(self, jobs):
            jobs = list(jobs)
            found.update((it.key, it) for job in jobs for it in obligations_in(job))
            super().submit(jobs)

    check_text(IMPORTS + textwrap.dedent(source), Overrides(cache=False), Recording())
    return list(found.values())
