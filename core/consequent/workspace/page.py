"""An explanation, in no particular format: a hover shows it as Markdown, `explain` as text."""

from __future__ import annotations

import re
from collections.abc import Sequence

from consequent import tuning
from consequent.records import record
from consequent.vcgen.outcome import Verdict


@record
class Heading:
    """Level 1 is a declaration, level 2 one of its obligations."""

    level: int
    text: str
    verdict: Verdict | None = None  # for a colour or a sign; `text` names it too


@record
class Paragraph:
    text: str
    is_advice: bool = False  # it says what to do next


@record
class Bullets:
    items: tuple[str, ...]


@record
class Row:
    """A line of Scala with a remark. Without the Scala, the remark is a title for what follows."""

    code: str
    remark: str = ""


@record
class Listing:
    """Lines to show as they are, in a fixed-width font."""

    text: str
    language: str = ""  # "scala", or none for formulas and pictures
    rows: tuple[Row, ...] = ()  # what `text` is made of, for a view that lays it out by itself


Block = Heading | Paragraph | Bullets | Listing
Page = tuple[Block, ...]


def formulas(rows: Sequence[Row]) -> Listing:
    """The remarks become comments, in a column."""
    widths = (len(row.code) for row in rows if row.remark)
    width = max((it for it in widths if it <= tuning.WIDEST_ALIGNED_FORMULA), default=0)

    def line(row: Row) -> str:
        if not row.code:
            return f"// {row.remark}"
        return f"{row.code.ljust(width)}  // {row.remark}" if row.remark else row.code

    return Listing("\n".join(map(line, rows)), "scala", tuple(rows))


def sentence(clause: str) -> str:
    # Only an English word is capitalised, not a formula such as σ(xs).
    first = clause.partition(" ")[0].rstrip(":")
    text = clause[:1].upper() + clause[1:] if first.isascii() and first.isalpha() else clause
    return text if text.endswith(".") else text + "."


@record
class Span:
    text: str
    is_code: bool


def spans(text: str) -> list[Span]:
    """Splits a message, or a block's text, at its backticks. Nothing else in it is markup."""
    parts = re.split(r"`([^`\n]+)`", text)
    return [Span(part, is_code=index % 2 == 1) for index, part in enumerate(parts) if part]
