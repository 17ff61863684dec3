"""The programs to compare: spec files, and generated ones."""

from consequent.workspace.documents import read
from tests.expectations import spec_files
from tests.scala.claims import Program
from tests.scala.families import FAMILIES
from tests.scala.writer import Writer


def file_programs(paths):
    files = [it for path in paths for it in (spec_files(path) if path.is_dir() else [path])]
    texts = {path: read(str(path)) for path in files}
    return [
        Program(str(it), text if isinstance(text, str) else "", it) for it, text in texts.items()
    ]


def generated_programs(count, seed, families=FAMILIES):
    """The families take turns. A program depends only on its name, not on `count`."""
    families = list(families)
    turns = (divmod(position, len(families)) for position in range(count))
    return [_generated(families[family], seed, number) for number, family in turns]


def _generated(family, seed, number):
    name = f"{family}-{seed}-{number}.scala"
    writer = Writer(name)
    FAMILIES[family](writer)
    return Program(name, writer.text(), group=family)
