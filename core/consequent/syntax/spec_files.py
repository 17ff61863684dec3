"""Tells spec files from other Scala files, without parsing them."""

from __future__ import annotations

import re

from consequent.syntax.masking import mask

_LIBRARY = r"(?:stainless|leon|consequent)"
_MENTION = re.compile(_LIBRARY)
_EARLIER_CLAUSE = r"(?:[\w.*]++(?:\{[^{}]*+\})?(?:\s+as\s+\w+)?\s*,\s*)"
_IMPORT = re.compile(rf"\bimport\s+{_EARLIER_CLAUSE}*(?:_root_\s*\.\s*)?{_LIBRARY}\s*\.")


def is_spec_file(path: str, text: str) -> bool:
    """Whether it is named `*.spec.scala`, or imports from `stainless`, `leon` or `consequent`.

    The caller decides what is Scala, since an editor's unsaved buffer has no extension.
    """
    if path.lower().endswith(".spec.scala"):
        return True
    mention = _MENTION.search(text)
    if mention is None:
        return False
    # This is asked after each edit, and as a rule the first lines settle it.
    head = text[: text.find("\n", mention.end()) + 1]
    masked = mask(head)
    if not masked.errors and _IMPORT.search(masked.code):
        return True
    return bool(_IMPORT.search(mask(text).code))
