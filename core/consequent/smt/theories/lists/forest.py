"""The trees of shared tails that a model describes.

`c(x, y)`, the length of a common suffix, comes from real lists exactly when every triple has
`c(x, z) ≥ min(c(x, y), c(y, z))`. Only the pairs that matter have terms, and the others take the
least values that the triples allow, which a maximum spanning forest gives.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import field

from consequent.records import record
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.model import Key, Model

Link = tuple[Term, Term]


@record(frozen=False, eq=False)
class Node:
    """A list: a class of terms, or a point where two part. Its edge leads to its parent."""

    length: int
    terms: list[Term] = field(default_factory=list)
    parent: Node | None = None
    children: list[Node] = field(default_factory=list)

    @property
    def cons(self) -> Term | None:
        """If it has one, its edge is that one cell. Otherwise no cell of its edge has a name."""
        return next((term for term in self.terms if term.head is Operator.CONS), None)

    @property
    def cells(self) -> int:
        return 0 if self.parent is None else self.length - self.parent.length

    def subtree(self) -> Iterator[Node]:
        """Parents first."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children)

    def oldest_term(self) -> Term:
        """Of a list that ends in this one."""
        return min((term for node in self.subtree() for term in node.terms), key=lambda t: t.id)

    def adopt(self, child: Node) -> None:
        child.parent = self
        self.children.append(child)


class Forest:
    """Lists that nothing relates are in separate trees, each with nil at its root."""

    def __init__(
        self, model: Model, classes: dict[Key, Node], links: list[tuple[int, Term, Term]], nil: Term
    ) -> None:
        self._model = model
        self.nodes = classes
        self.roots: list[Node] = []
        # Chains of links whose ends must have more in common than the model says.
        self.conflicts: list[list[Link]] = []
        self._neighbours: dict[Key, list[Link]] = {key: [] for key in classes}
        self._leaders = {key: key for key in classes}
        self._tops = dict(classes)

        redundant = []
        for shared, left, right in sorted(links, key=lambda link: -link[0]):
            if model.key(left) in classes and model.key(right) in classes:
                is_new = self._join(shared, left, right)
                redundant += [] if is_new else [(shared, left, right)]
        if self.conflicts:
            return
        for top in self._tops.values():
            root = top if top.length == 0 else Node(0)
            root.terms = [nil]
            if root is not top:
                root.adopt(top)
            self.roots.append(root)
        for shared, left, right in redundant:
            if self._fork(left, right).length > shared:
                self.conflicts.append(self._chain(left, right))

    def all_nodes(self) -> Iterator[Node]:
        return (node for root in self.roots for node in root.subtree())

    def _leader(self, key: Key) -> Key:
        while self._leaders[key] != key:
            self._leaders[key] = self._leaders[self._leaders[key]]
            key = self._leaders[key]
        return key

    def _join(self, shared: int, left: Term, right: Term) -> bool:
        ends = self._model.key(left), self._model.key(right)
        kept, merged = map(self._leader, ends)
        if kept == merged:
            return False
        self._neighbours[ends[0]].append((left, right))
        self._neighbours[ends[1]].append((right, left))
        self._leaders[merged] = kept
        tops = (self._tops[kept], self._tops.pop(merged))
        here = sorted((top for top in tops if top.length == shared), key=lambda top: not top.terms)
        if len(here) == 2 and here[1].terms:
            self.conflicts.append(self._chain(here[0].terms[0], here[1].terms[0]))
        joint = self._tops[kept] = here[0] if here else Node(shared)
        for top in tops:
            if top is not joint:
                for child in top.children if top in here else [top]:
                    joint.adopt(child)
        return True

    def _fork(self, left: Term, right: Term) -> Node:
        one, other = self.nodes[self._model.key(left)], self.nodes[self._model.key(right)]
        while one is not other:
            if one.length < other.length:
                one, other = other, one
            assert one.parent is not None
            one = one.parent
        return one

    def _chain(self, start: Term, end: Term) -> list[Link]:
        key, goal = self._model.key, self._model.key(end)
        arrivals: dict[Key, Link] = {key(start): (start, start)}
        pending = [key(start)]
        while goal not in arrivals:
            for link in self._neighbours[pending.pop()]:
                if key(link[1]) not in arrivals:
                    arrivals[key(link[1])] = link
                    pending.append(key(link[1]))
        chain = [arrivals[goal]]
        while key(chain[-1][0]) != key(start):
            chain.append(arrivals[key(chain[-1][0])])
        return chain[::-1]


def triples_along(chain: list[Link]) -> Iterator[tuple[Term, Term, Term]]:
    """Those that carry what the links have in common from one end of the chain to the other."""
    return ((chain[0][0], *link) for link in chain[1:])
