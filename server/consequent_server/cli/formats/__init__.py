"""The output formats of `check`, a module each."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Sequence

from consequent.workspace.report import FileReport
from consequent_server.cli.places import Places

Renderer = Callable[[Sequence[FileReport], Places], str]


def renderer(name: str) -> Renderer:
    """Of a format for programs. Text is for people, and is written as the files finish."""
    render: Renderer = importlib.import_module(f"{__name__}.{name}").render
    return render
