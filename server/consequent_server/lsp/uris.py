"""Document URIs and the workspace's paths."""

from __future__ import annotations

import os
import re
from pathlib import Path
from urllib.parse import unquote, unquote_to_bytes

from consequent.workspace.documents import normal_path

_FILE_URI = re.compile(r"file:(?://(?P<host>[^/]*))?(?P<path>/.*)", re.IGNORECASE | re.DOTALL)
_DRIVE = re.compile(r"/[A-Za-z]:")


def path_of(uri: str) -> str:
    """One path for all the ways to escape a URI. A buffer without a file keeps its URI."""
    parts = _FILE_URI.fullmatch(uri)
    if parts is None:
        return unquote(uri)
    path = os.fsdecode(unquote_to_bytes(parts["path"]))
    if parts["host"] and parts["host"].lower() != "localhost":
        path = f"//{unquote(parts['host'])}{path}"
    elif os.name == "nt" and _DRIVE.match(path):
        path = path[1:]
    return normal_path(path)


def uri_of(path: str) -> str:
    return Path(path).as_uri() if os.path.isabs(path) else path
