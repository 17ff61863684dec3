"""Names from code that we cannot see, such as a test framework.

The import is unsupported. Each name that it may bind points to it, and none is an error.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from consequent.semantics.files import File
from consequent.semantics.notes import Fault, Notes, Reference, Rejected, unsupported
from consequent.semantics.problems import Severity
from consequent.semantics.symbols import ClassSymbol, Foreign, Meanings, Namespace, Package, Scope
from consequent.syntax import tree
from consequent.syntax.inspection import last_name

_Resolve = Callable[[Scope, Namespace, Sequence[tree.Name], Notes], Meanings]


def refuse_package(path: Sequence[tree.Name], holder: Meanings) -> None:
    """Raises `Rejected` if a path that is not found looks like the package of a library."""
    if path[-1].text[:1].islower() and all(isinstance(it, Package) for it in holder):
        library = ".".join(name.text for name in path)
        raise unsupported(path[-1], f"`{library}`, which is not among the checked files,")


def target(file: File, node: tree.Import, cause: Reference | None) -> Foreign:
    """What an unsupported import takes names from. They may hide those that we do know."""
    symbols = file.symbols.by_key.values()
    own = next((symbol.reference for symbol in symbols if symbol.member.node is node), None)
    return Foreign(".".join(name.text for name in node.path), import_=cause or own)


def use_of(name: tree.Name, foreign: Foreign) -> Rejected:
    verb = "comes" if foreign.is_certain else "may come"
    message = f"`{name.text}` cannot be used: it {verb} from an unsupported import"
    return Rejected(Fault(Severity.UNSUPPORTED, name.start, name.end, message, (), foreign.import_))


def parent_among(classes: Iterable[ClassSymbol], resolve: _Resolve) -> Foreign | None:
    """A parent of one of the classes whose members we do not know."""
    for symbol in classes:
        if symbol.exception_parents:
            return Foreign("Throwable")
        for written in (parent.type for parent in symbol.parents):
            if not isinstance(written, tree.NamedType):
                return Foreign("super")
            try:
                found = resolve(
                    symbol.scope, Namespace.TYPE, written.path, Notes(symbol.scope.path)
                )
            except Rejected as rejection:
                if rejection.fault and rejection.fault.severity is Severity.UNSUPPORTED:
                    return Foreign(last_name(written), import_=rejection.fault.cause)
                continue
            if not isinstance(found[0], ClassSymbol):
                return Foreign(last_name(written))
    return None
