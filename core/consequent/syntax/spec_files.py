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
    return bool(_MENTION.search(text) and _IMPORT.search(mask(text).code))
