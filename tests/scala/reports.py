"""The text that `python -m tests.scala` prints."""

from tests.scala.comparisons import Tally

_COLUMNS = {
    "programs": lambda it: it.programs,
    "not Scala": lambda it: it.invalid,
    "unsupported": lambda it: it.unsupported,
    "results": lambda it: it.results,
    "counterexamples": lambda it: it.counterexamples,
    "proved calls": lambda it: it.proved_calls,
    "skipped": lambda it: it.skipped.total(),
    "disagreements": lambda it: len(it.disagreements),
}


def table(tallies):
    """A row for each group of programs, and their sum."""
    total = Tally()
    for tally in tallies.values():
        total.add(tally)
    width = max(map(len, [*tallies, "all"]))
    yield "  ".join([" " * width, *_COLUMNS])
    for name, tally in (*tallies.items(), ("all", total)):
        cells = (f"{read(tally):>{len(heading)}}" for heading, read in _COLUMNS.items())
        yield "  ".join([name.ljust(width), *cells])


def side_by_side(comparison):
    """Our verdict on each declaration, beside scalac's errors and the calls on the JVM."""
    program, claims, ruling = comparison.program, comparison.claims, comparison.ruling
    if claims is None:
        return
    answer = "rejects it" if ruling.errors else ruling.crash or "accepts it"
    yield f"{program.name}: we say {claims.verdict}; scalac {answer}"
    for offset, message in ruling.errors:
        yield f"  line {program.line(offset)}: scalac: {message}"
    for claim in claims.declarations:
        yield f"  line {program.line(claim.at)}: {claim.name} is {claim.verdict}"
        yield from (f"      we: {fault}" for fault in claim.faults)
        calls = [(it.arguments, f"counterexample ({it.message})") for it in claim.counterexamples]
        calls += [(it.arguments, it.value or it.failure or "no answer") for it in claim.samples]
        for arguments, ours in calls:
            if outcome := ruling.outcomes.get((claim.at, arguments.expression)):
                yield f"      {claim.name}({arguments.shown})  we: {ours}  JVM: {outcome}"
