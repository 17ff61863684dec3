"""The sources of the `stainless` and `consequent` packages that spec files run against.

They are the checker's prelude, with bodies for its primitives, and the files in library/, which
replace those of the same name. What the prelude says of Scala's own classes is left to Scala.
"""

import re
from pathlib import Path

import consequent
from consequent.semantics.builtins import PREDEF

PRELUDE = Path(consequent.__file__).parent / "prelude"
ADDITIONS = Path(__file__).parent / "library"

# The checker needs no import for these.
OPEN_PACKAGES = (
    "stainless.lang",
    "stainless.collection",
    "stainless.annotation",
    "stainless.proof",
    "consequent",
)

_SCALAS_OWN = ("Array.scala",)
_ENTRIES = {
    "Set[T]": "Set[T]",
    "Map[A, B]": "Map[A, B]",
    "Bag[T]": "Map[T, BigInt]",
}
_PRIMITIVE = re.compile(r'(@intrinsic\("(\w+)"\) def [^(:]*(?:::)?(?:\((\w+):.*\))?: .*= )\?\?\?')
_WRAPPER = re.compile(r"^implicit class .*?\((\w+):|^\w.*class ", re.MULTILINE)


def library_sources():
    """The texts, by file name."""
    added = {f"Added{path.name}": _read(path) for path in sorted(ADDITIONS.glob("*.scala"))}
    paths = [path for path in sorted(PRELUDE.glob("*.scala")) if path.name not in _SCALAS_OWN]
    prelude = {path.name: _read(path) for path in paths}
    return added | {
        name: _runnable(text)
        for name, text in prelude.items()
        if not text.startswith(f"package {PREDEF}") and f"Added{name}" not in added
    }


def _read(path):
    return path.read_text(encoding="utf-8")


def _runnable(text):
    text = _PRIMITIVE.sub(_with_body, text)
    for name, entries in _ENTRIES.items():
        stored = f"case class {name}(entries: scala.collection.immutable.{entries})"
        text = text.replace(f"sealed abstract class {name}", stored)
    if not text.startswith("package stainless.covcollection"):  # its `List` has an `apply`
        text = re.sub(
            r"\bobject (List|Set|Map|Bag) \{", r"object \1 extends Intrinsics.\1s {", text
        )
    text = text.replace("??? : List[T]", "Intrinsics.toList(this)")
    imports = "; import stainless.Intrinsics, Intrinsics.Unchecked._, stainless.proof.check"
    return re.sub(r"^package \S+", rf"\g<0>{imports}", text, count=1, flags=re.MULTILINE)


def _with_body(member):
    header, operation, parameter = member.groups()
    *_, owner = _WRAPPER.finditer(member.string, 0, member.start())
    arguments = filter(None, [owner[1] or "this", parameter])
    return f"{header}Intrinsics.{operation}({', '.join(arguments)})"
