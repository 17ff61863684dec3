"""Pages as Markdown or plain text. Whatever a user wrote stays text."""

from __future__ import annotations

import re
from typing import assert_never

from lsprotocol import types

from consequent.vcgen.outcome import Verdict
from consequent.workspace.page import Block, Bullets, Heading, Listing, Page, Paragraph, spans

SIGNS = {
    Verdict.ERROR: "✗",
    Verdict.UNSUPPORTED: "⊘",
    Verdict.REFUTED: "✗",
    Verdict.WEAK: "⚠",
    Verdict.UNKNOWN: "?",
    Verdict.CONDITIONAL: "◐",
    Verdict.UNSOLVABLE: "∅",
    Verdict.SOLVABLE: "✓",
    Verdict.TRUSTED: "◇",
    Verdict.PROVED: "✓",
}

# Neovim shows each backslash, so only what could start markup gets one.
_MARKUP = re.compile(
    r"""[\\`*\[\]~]
    | (?<![^\W_])_ | _(?![^\W_])  # an underscore inside a word is no emphasis
    | <(?=[A-Za-z/!?]) | &(?=\#?\w+;) | \$(?=\()  # HTML, an entity, an icon of VS Code
    | :(?=//) | (?<=www)\. | (?<=\w)@  # bare addresses become links
    """,
    re.VERBOSE,
)
_BLOCK_START = re.compile(r"^(\d*)([#>+=-]|(?<=\d)[.)](?=\s|$))")


def render(page: Page, *, markdown: bool) -> types.MarkupContent:
    if markdown:
        return types.MarkupContent(types.MarkupKind.Markdown, "\n\n".join(map(_markdown, page)))
    return types.MarkupContent(types.MarkupKind.PlainText, "\n\n".join(map(_plain, page)))


def documentation(docs: str) -> Page:
    """The paragraphs, tags and `{{{ code }}}` of a Scaladoc comment."""
    blocks: list[Block] = []
    for index, part in enumerate(re.split(r"\{\{\{(.*?)\}\}\}", docs, flags=re.DOTALL)):
        if index % 2:
            blocks.append(Listing(part.strip("\r\n").rstrip(), "scala"))
        else:
            paragraphs = re.split(r"\n\s*\n|\n\s*(?=@)", part)
            blocks += [Paragraph(" ".join(text.split())) for text in paragraphs if text.strip()]
    return tuple(blocks)


def _signed(heading: Heading) -> str:
    return heading.text if heading.verdict is None else f"{SIGNS[heading.verdict]} {heading.text}"


def _plain(block: Block) -> str:
    match block:
        case Heading():
            return _signed(block)
        case Paragraph() | Listing():
            return block.text
        case Bullets():
            return "\n".join(f"- {item}" for item in block.items)
        case _:
            assert_never(block)


def _markdown(block: Block) -> str:
    match block:
        case Heading(level=1):
            return f"### {_inline(_signed(block))}"
        case Heading():
            return f"#### {_inline(_signed(block))}"
        case Paragraph():
            return _inline(block.text)
        case Bullets():
            return "\n".join(f"- {_inline(item)}" for item in block.items)
        case Listing():
            longest = max(map(len, re.findall(r"`+", block.text)), default=0)
            fence = "`" * max(3, longest + 1)
            return f"{fence}{block.language or 'text'}\n{block.text}\n{fence}"
        case _:
            assert_never(block)


def _inline(text: str) -> str:
    line = " ".join(text.splitlines()).strip()
    # Two code spans side by side would read as a double backtick.
    parts = spans(re.sub(r"``+", "'", line))
    escaped = "".join(
        f"`{span.text}`" if span.is_code else _MARKUP.sub(r"\\\g<0>", span.text) for span in parts
    )
    return _BLOCK_START.sub(r"\1\\\2", escaped)
