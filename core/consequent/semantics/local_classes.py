"""Finds the local and anonymous classes of a member, and what each takes from around it.

Such a class is declared like any other, so that its members are checked one at a time. So it must
be closed from the syntax alone: a variable with a written type becomes a parameter, and another
`val` or a `def` a private member. What `require` and `if` say of them becomes its invariant.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from consequent.ir.graphs import reachable
from consequent.semantics.surroundings import UNUSABLE, Local, Surroundings, is_code, names_this
from consequent.semantics.symbols import OUTER, ClassSymbol, LocalSite, Scope, Symbol
from consequent.syntax import tree
from consequent.syntax.inspection import bound_names, simple_name
from consequent.syntax.traversal import children, free_names, walk

MAY_HAVE_CLASSES = re.compile(r"\b(?:new|class|trait|object|given)\b")
_MUTABLE = re.compile(r"\bvar\b|Array|Cell|Mutable")
_UNREPEATABLE = frozenset(["choose", "???"])
# A part of one of these runs only for some values of the names around it, and no fact says which.
_SELECTIVE = (
    tree.Case,
    tree.For,
    tree.FunctionDef,
    tree.Infix,
    tree.Lambda,
    tree.While,
)

# Declares a class that stands in the scope.
Declare = Callable[[tree.ClassDef, Scope, LocalSite], ClassSymbol]


class LocalClasses:
    """The walk over one member."""

    def __init__(self, member: Symbol, file_text: str, declare: Declare) -> None:
        self._member = member
        self._file_text = file_text
        self._declare = declare
        node = member.member.node
        self._body_start = (
            node.body.start if isinstance(node, tree.FunctionDef) and node.body else 0
        )

    def declare_all(self) -> None:
        around, owner = Surroundings(self._member.scope), self._member.owner
        if owner is not None and owner.has_instances:
            types = {
                it.name.text: Local(owner.part(f"[{it.name.text}]"), it)
                for it in owner.node.type_params
            }
            around = replace(around, types=types)
            if (alias := owner.node.self_name) is not None:
                param = tree.Param(alias.start, alias.start, alias, self._outer_type(owner))
                around = around.binding({alias.text: Local(owner.part(alias.text), param)})
        self._visit(self._member.member.node, around)

    def _visit(self, node: tree.Node, around: Surroundings) -> None:
        if isinstance(node, _SELECTIVE) and node is not self._member.member.node:
            around = replace(around, is_exact=False)
        match node:
            case tree.AnonymousClass() | tree.LocalClass():
                self._lift(node.definition, around)
                return
            case tree.Block():
                self._block(node, around)
                return
            case tree.If():
                self._conditional(node, around)
                return
            case tree.FunctionDef():
                around = self._function(node, around)
            case tree.Lambda():
                around = around.binding({it.name.text: self._variable(it) for it in node.params})
            case tree.Case():
                around = around.binding(self._pattern(node.pattern))
            case tree.For():
                for clause in (it for it in node.clauses if not isinstance(it, tree.Guard)):
                    around = around.binding(dict.fromkeys(self._pattern(clause.pattern), UNUSABLE))
        for child in children(node):
            self._visit(child, around)

    def _function(self, node: tree.FunctionDef, around: Surroundings) -> Surroundings:
        suffix = "" if node is self._member.member.node else f" of {node.name.start}"
        part = self._member.part
        headers: list[tree.Extension | tree.FunctionDef] = [node]
        headers[:0] = [node.extension] if node.extension else []
        types = {
            param.name.text: Local(part(f"[{param.name.text}]{suffix}"), param)
            for header in headers
            for param in header.type_params
        }
        if types.keys() & around.types.keys():  # the types of the outer variables would change
            around = replace(around, terms=dict.fromkeys(around.terms, UNUSABLE), facts=())
        terms = {
            it.name.text: replace(
                self._variable(it),
                reference=part(it.name.text + suffix),
                is_implicit=params.implicit,
            )
            for header in headers
            for params in header.param_lists
            for it in params.params
        }
        if any(it.refinement for params in node.param_lists for it in params.params):
            around = replace(around, is_exact=False)
        return replace(around.binding(terms), types={**around.types, **types})

    def _variable(self, param: tree.Param) -> Local:
        is_plain = param.type is not None and not (param.by_name or param.repeated)
        return Local(self._member.part(f"val {param.name.start}"), param if is_plain else None)

    def _pattern(self, pattern: tree.Pattern) -> dict[str, Local]:
        found = dict.fromkeys((name.text for name in bound_names(pattern)), UNUSABLE)
        for part in walk(pattern):
            match part:
                case tree.TypedPattern(pattern=tree.BindPattern(name=name), type=type_):
                    found[name.text] = self._variable(tree.Param(part.start, part.end, name, type_))
        return found

    def _conditional(self, node: tree.If, around: Surroundings) -> None:
        for branch in node.branches:
            test = branch.test
            self._visit(test, around)
            self._visit(branch.body, around.knowing(test))
            negation = tree.Name(test.start, test.start, "!")
            around = around.knowing(tree.Prefix(test.start, test.end, negation, test))
        if node.otherwise is not None:
            self._visit(node.otherwise, around)

    def _block(self, node: tree.Block, around: Surroundings) -> None:
        around = replace(around, scope=around.scope.nested())
        defined = (self._defined_by(statement).items() for statement in node.statements)
        around = around.binding(dict(pair for pairs in defined for pair in pairs))
        for statement in node.statements:
            if isinstance(statement, tree.TypeDef):
                around = replace(around, types={**around.types, statement.name.text: UNUSABLE})
        for statement in node.statements:
            self._visit(statement, around)
            if any(isinstance(it, tree.Return) for it in walk(statement)):
                around = replace(around, is_exact=False)
            match statement:
                case tree.Import():
                    around = replace(around, scope=around.scope.nested(statement))
                    around = around.without_code(partial(_starts_before, statement))
                case tree.Apply(function=tree.Name(text="require"), args=(first, *_)):
                    around = around.knowing(first.value)

    def _defined_by(self, node: tree.Statement) -> dict[str, Local]:
        part = self._member.part
        if isinstance(node, tree.UnsupportedDef) and node.name is not None:
            return {node.name.text: UNUSABLE}
        if not isinstance(node, tree.ValDef | tree.FunctionDef):
            return {}
        name = node.name if isinstance(node, tree.FunctionDef) else simple_name(node)
        words = node.modifiers.words
        if name is None or "var" in words:
            assert isinstance(node, tree.ValDef)
            return {it.text: UNUSABLE for it in bound_names(node.pattern)}
        is_function = isinstance(node, tree.FunctionDef) or "lazy" in words
        reference = part(f"{'def' if is_function else 'val'} {name.start}")
        definition: tree.Param | tree.ValDef | tree.FunctionDef | None = node
        if isinstance(node, tree.ValDef) and node.type is not None and not is_function:
            definition = tree.Param(node.start, node.end, name, node.type)
        elif _UNREPEATABLE & free_names(node) or _MUTABLE.search(self._file_text):
            definition = None  # run again inside the class, it might give another value
        elif names_this(node):
            definition = None
        return {name.text: Local(reference, definition, "implicit" in words)}

    def _lift(self, node: tree.ClassDef, around: Surroundings) -> None:
        own = {*_member_names(node), *(it.name.text for it in node.type_params)}
        if _has_implicits(node) or any(isinstance(it.node, tree.Import) for it in node.members):
            around = around.without_code(lambda it: not _is_constant(it))
        terms = {name: it for name, it in around.terms.items() if name not in own}

        def needs(name: str) -> set[str]:
            if name in terms:
                return free_names(terms[name].definition) - {name}
            tables = (it.table.types.get(name, ()) for it in around.scope.outwards())
            sites = (it.site for found in tables for it in found if isinstance(it, ClassSymbol))
            return {it.name.text for site in sites if site for it in site.captured}

        implicits = (name for name, it in terms.items() if it.is_implicit)
        used = set(reachable(sorted({*free_names(node), *implicits}), lambda it: sorted(needs(it))))
        mentioned = {
            it.start: set(reachable(sorted(free_names(it)), lambda name: sorted(needs(name))))
            for it in around.facts
        }
        facts: list[tree.Expr] = []
        for fact in reversed(around.facts):  # a later one may bring in the names of an earlier one
            needed = mentioned[fact.start]
            is_usable = own.isdisjoint(needed) and all(
                terms[it].definition for it in needed & terms.keys()
            )
            if is_usable and needed & used & terms.keys():
                facts.insert(0, fact)
                used |= needed
        left_out = (mentioned[it.start] for it in around.facts if it not in facts)
        if any(self._takes_outer(used) or needed & used & terms.keys() for needed in left_out):
            around = replace(around, is_exact=False)
        if node.kind is not tree.ClassKind.CLASS or "abstract" in node.modifiers.words:
            used, facts = set(), []  # only a constructor call can hand anything over
        taken = {name: it for name, it in terms.items() if name in used and it.definition}
        taken = {n: it for n, it in taken.items() if not (is_code(it) and own & needs(n))}
        self._close(node, around, used, taken, facts)

    def _takes_outer(self, used: set[str]) -> bool:
        """Whether a class with these names in it may need the instance around it."""
        owner = self._member.owner
        if owner is None or not (used and _has_outer(owner)):
            return False
        return bool(owner.parents or owner.site) or _uses_members(owner.node, used)

    def _close(
        self,
        node: tree.ClassDef,
        around: Surroundings,
        used: set[str],
        taken: Mapping[str, Local],
        facts: list[tree.Expr],
    ) -> None:
        """Declares the class, with what it takes as its own."""
        params = [_as_field(it) for it in taken.values() if isinstance(it.definition, tree.Param)]
        scope, owner = around.scope.nested(), self._member.owner
        if owner is not None and _has_outer(owner):
            scope.table.types[OUTER] = [owner]
            if self._takes_outer(used):
                at = tree.Name(node.start, node.start, OUTER)
                params.append(
                    tree.Param(at.start, at.end, at, self._outer_type(owner), modifiers=_PRIVATE)
                )
        used = used.union(*map(free_names, params)) - {it.name.text for it in node.type_params}
        bounds = (free_names(it.definition) for name, it in around.types.items() if name in used)
        used = used.union(*bounds)
        types = {name: it for name, it in around.types.items() if name in used and it.definition}
        self._hide(scope, around, node)
        code = (it.definition for it in taken.values())
        added: list[tree.Definition] = [
            replace(it, modifiers=replace(it.modifiers, words=it.modifiers.words | {"private"}))
            for it in code
            if isinstance(it, tree.ValDef | tree.FunctionDef)
        ]
        added += map(_requirement, facts)
        member = self._member.member
        members = (*added, *(it.node for it in node.members))
        outer_types = [
            replace(t, variance="")
            for it in types.values()
            if isinstance(t := it.definition, tree.TypeParam)
        ]
        last = [tree.ParamList(node.start, node.start, tuple(params))] if params else []
        closed = replace(
            node,
            type_params=(*outer_types, *node.type_params),
            param_lists=(*node.param_lists, *last),
            members=tuple(tree.Member(member.offset, member.text, it) for it in members),
        )
        references = {name: it.reference for name, it in taken.items()}
        references |= {f"[{name}]": it.reference for name, it in types.items()}
        moved = frozenset(taken).union(*map(free_names, added))
        is_exact = not params or (
            around.is_exact
            and all(it.start < self._body_start for it in params if it.name.text != OUTER)
        )
        site = LocalSite(self._member, len(types), tuple(params), references, moved, is_exact)
        symbol = self._declare(closed, scope, site)
        if node.name.text:
            table = around.scope.level.table
            table.types[node.name.text] = [symbol]
            if symbol.is_concrete or symbol.is_object:
                table.terms.setdefault(node.name.text, []).append(symbol)

    def _hide(self, scope: Scope, around: Surroundings, node: tree.ClassDef) -> None:
        """A local name that the class has not taken must not mean something further out."""
        member, what = (
            self._member.member,
            "local, and has no written type that this class could take",
        )
        for table, names in ((scope.table.terms, around.terms), (scope.table.types, around.types)):
            for name in names:
                at = tree.Name(node.start, node.start, name)
                unread = tree.UnsupportedDef(at.start, at.end, tree.NO_MODIFIERS, at, what)
                stub = replace(member, node=unread)
                table[name] = [Symbol(at, self._member.key, stub, scope, None, tree.NO_MODIFIERS)]

    @staticmethod
    def _outer_type(owner: ClassSymbol) -> tree.Type:
        written = owner.node.type_params[owner.site.captured_types if owner.site else 0 :]
        args = (tree.NamedType(0, 0, (tree.Name(0, 0, it.name.text),)) for it in written)
        return tree.NamedType(0, 0, (tree.Name(0, 0, OUTER),), tuple(args))


_PRIVATE = tree.Modifiers(frozenset(["private"]))


def _as_field(local: Local) -> tree.Param:
    assert isinstance(local.definition, tree.Param)
    words = frozenset(["private", *["implicit"] * local.is_implicit])
    return replace(local.definition, default=None, modifiers=tree.Modifiers(words), refinement=None)


def _requirement(fact: tree.Expr) -> tree.Expr:
    name = tree.Name(fact.start, fact.start, "require")
    return tree.Apply(fact.start, fact.end, name, (tree.Argument(fact.start, fact.end, fact),))


def _has_outer(owner: ClassSymbol) -> bool:
    return owner.has_instances and not (owner.is_singleton or owner.is_implicit_class)


def _starts_before(other: tree.Node, node: tree.Node) -> bool:
    return node.start < other.start and not _is_constant(node)


def _is_constant(node: tree.Node) -> bool:
    return isinstance(node, tree.ValDef) and isinstance(node.value, tree.Literal)


def _has_implicits(node: tree.ClassDef) -> bool:
    members = (it.node for it in node.members)
    return any(it.implicit for it in node.param_lists) or any(
        "implicit" in it.modifiers.words
        for it in members
        if isinstance(it, tree.ValDef | tree.FunctionDef)
    )


def _uses_members(owner: tree.ClassDef, used: set[str]) -> bool:
    return _has_implicits(owner) or not used.isdisjoint({owner.name.text, *_member_names(owner)})


def _member_names(node: tree.ClassDef) -> set[str]:
    names = {param.name.text for params in node.param_lists for param in params.params}
    for member in (it.node for it in node.members):
        if isinstance(member, tree.FunctionDef):
            names.add(member.name.text)
        elif isinstance(member, tree.ValDef):
            names.update(it.text for it in bound_names(member.pattern))
    return names
