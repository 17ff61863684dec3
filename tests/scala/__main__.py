"""Compares the checker with real Scala. The exit status is 1 if they disagree.

python -m tests.scala FILE…
python -m tests.scala --programs 2000 --seed 7
python -m tests.scala --programs 200 --family overloads --save found
"""

import argparse
import sys
from collections import Counter, defaultdict
from contextlib import closing
from pathlib import Path

from tests.scala.comparisons import Tally, comparisons
from tests.scala.corpus import file_programs, generated_programs
from tests.scala.families import FAMILIES
from tests.scala.jvm import Scala, ScalaError
from tests.scala.reports import side_by_side, table

# A family with this many programs and no compared result agrees with Scala only by saying nothing.
_ENOUGH_PROGRAMS = 20


def _options():
    parser = argparse.ArgumentParser(
        "python -m tests.scala", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("paths", nargs="*", type=Path, help="spec files, or folders of them")
    parser.add_argument("--brief", action="store_true", help="of files, show only disagreements")
    parser.add_argument("--programs", type=int, default=0, help="how many to generate")
    parser.add_argument("--jobs", type=int, default=1, help="how many of our checks run at once")
    parser.add_argument("--seed", default="0")
    parser.add_argument("--family", action="append", choices=FAMILIES, help="instead of all")
    parser.add_argument("--save", type=Path, help="a folder for the programs with disagreements")
    parser.add_argument("--why", action="store_true", help="list the reasons for not comparing")
    parser.add_argument("--stainless", help="the folder of Stainless's library, in place of ours")
    options = parser.parse_args()
    if not (options.paths or options.programs > 0):
        parser.error("give spec files, or --programs")
    if missing := [path for path in options.paths if not path.exists()]:
        parser.error(f"{missing[0]} does not exist")
    return options


def _show(comparison, options):
    program, disagreements = comparison.program, comparison.tally.disagreements
    lines = [*side_by_side(comparison)] if program.path and not options.brief else []
    for line in (*lines, *disagreements):
        print(line, flush=True)
    if options.save and disagreements and not program.path:
        options.save.mkdir(parents=True, exist_ok=True)
        (options.save / program.name).write_text(program.text, encoding="utf-8")


def main():
    options = _options()
    generated = generated_programs(options.programs, options.seed, options.family or FAMILIES)
    tallies, reasons = defaultdict(Tally), Counter()
    try:
        with closing(Scala(options.stainless)) as scala:
            programs = generated + file_programs(options.paths)
            for comparison in comparisons(scala, programs, options.jobs):
                _show(comparison, options)
                tallies[comparison.program.group].add(comparison.tally)
                reasons.update(comparison.reasons())
    except ScalaError as error:
        print(error, file=sys.stderr)
        return 2

    if options.why:
        for reason, count in sorted(reasons.items()):
            print(f"{reason} ({count})")
    print("", *table(tallies), sep="\n")
    empty = [
        name for name, it in tallies.items() if it.programs >= _ENOUGH_PROGRAMS and not it.results
    ]
    for name in empty:
        print(f"No result was compared for {name}.")
    return 1 if empty or any(it.disagreements for it in tallies.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
