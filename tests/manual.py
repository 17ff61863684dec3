"""Reads the code blocks of the manual."""

import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def blocks(page):
    """The language and the text of each code block of a page."""
    return BLOCK.findall(page.read_text(encoding="utf-8"))
