"""An explanation, in no particular format: a hover shows it as Markdown, `explain` as text."""

from __future__ import annotations

import re
from dataclasses import dataclass

from consequent.vcgen.outcome import Verdict


@dataclass(frozen=True, slots=True)
class Heading:
    """Level 1 is a declaration, level 2 one of its obligations."""

    level: int
    text: str
    verdict: Verdict | None = None  # for a colour or a sign; `text` names it too


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: str


@dataclass(frozen=True, slots=True)
class Bullets:
    items: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Listing:
    """Lines to show as they are, in a fixed-width font."""

    text: str
    language: str = ""  # "scala", or none for formulas and pictures


Block = Heading | Paragraph | Bullets | Listing
Page = tuple[Block, ...]


@dataclass(frozen=True, slots=True)
class Run:
    text: str
    is_code: bool


def runs(text: str) -> list[Run]:
    """Splits a message, or a block's text, at its backticks. Nothing else in it is markup."""
    parts = re.split(r"`([^`\n]+)`", text)
    return [Run(part, is_code=index % 2 == 1) for index, part in enumerate(parts) if part]
