"""Consequent checks contracts and lemmas in Scala spec files.

```python
from consequent import check_files

for report in check_files(["examples/tour.scala"]):
    for declaration in report.declarations:
        print(declaration.name, declaration.verdict)
```
"""

# Names are imported on first use, since every worker imports this package and needs none of them.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from consequent.vcgen.outcome import Verdict
    from consequent.workspace.once import check_files, check_text
    from consequent.workspace.report import DeclarationReport, FileReport, Finding, ObligationReport
    from consequent.workspace.settings import Overrides
    from consequent.workspace.workspace import Workspace

__version__ = "0.1.0"
__all__ = [
    "DeclarationReport",
    "FileReport",
    "Finding",
    "ObligationReport",
    "Overrides",
    "Verdict",
    "Workspace",
    "check_files",
    "check_text",
]

_MODULES = {
    "DeclarationReport": "workspace.report",
    "FileReport": "workspace.report",
    "Finding": "workspace.report",
    "ObligationReport": "workspace.report",
    "Overrides": "workspace.settings",
    "Verdict": "vcgen.outcome",
    "Workspace": "workspace.workspace",
    "check_files": "workspace.once",
    "check_text": "workspace.once",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import importlib

    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)
