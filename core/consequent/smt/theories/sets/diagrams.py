"""Binary decision diagrams over the atoms of set expressions."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.smt.terms import OPERATIONS, Operator, Term

NEVER, ALWAYS = 0, 1

# An operation's results on (0, 0), (0, 1), (1, 0) and (1, 1).
_Table = tuple[int, int, int, int]
_TABLES: dict[Operator, _Table] = {
    Operator.UNION: (0, 1, 1, 1),
    Operator.INTERSECTION: (0, 0, 0, 1),
    Operator.DIFFERENCE: (0, 0, 1, 0),
    Operator.EQUAL: (0, 1, 1, 0),
}


def atoms_of(term: Term) -> list[Term]:
    """The sets that an expression, or an equation of two, combines. Literals are left out."""
    found, seen, pending = [], {term}, [term]
    while pending:
        part = pending.pop()
        if part.head in _TABLES:
            fresh = [arg for arg in part.args if arg not in seen]
            seen.update(fresh)
            pending += fresh
        elif part.head not in OPERATIONS:
            found.append(part)
    return found


def narrow_order(groups: Sequence[Sequence[Term]]) -> list[Term]:
    """The atoms, in an order that keeps few groups begun and unfinished at any point."""
    missing = [set(group) for group in groups]
    groups_of: dict[Term, list[int]] = {}
    for number, group in enumerate(groups):
        for atom in group:
            groups_of.setdefault(atom, []).append(number)

    def cost(atom: Term) -> tuple[int, int, int]:
        begun = [n for n in groups_of[atom] if len(missing[n]) < len(groups[n])]
        opened = sum(1 for n in groups_of[atom] if 1 < len(missing[n]) == len(groups[n]))
        closed = sum(1 for n in begun if len(missing[n]) == 1)
        return -bool(begun), opened - closed - len(begun), atom.id

    order = []
    while groups_of:
        order.append(min(groups_of, key=cost))
        for number in groups_of.pop(order[-1]):
            missing[number].discard(order[-1])
    return order


class Diagrams:
    """A diagram is a number. It says whether an element that has no name is in an expression."""

    def __init__(self, order: Sequence[Term]) -> None:
        self.order = order
        self._levels = {atom: level for level, atom in enumerate(order)}
        # (level, without the atom, with it)
        self.nodes = [(len(order), NEVER, NEVER), (len(order), ALWAYS, ALWAYS)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._combined: dict[tuple[_Table, int, int], int] = {}
        self._of: dict[Term, int] = {}

    def of(self, term: Term) -> int:
        """Of an equation, the elements on which its sides differ."""
        if term not in self._of:
            if term.head in _TABLES:
                left, right = [self.of(arg) for arg in term.args]
                self._of[term] = self._combine(_TABLES[term.head], left, right)
            elif term.head is Operator.ELEMENTS:
                self._of[term] = NEVER
            else:
                self._of[term] = self._node(self._levels[term], NEVER, ALWAYS)
        return self._of[term]

    def branches(self, diagram: int, level: int) -> tuple[int, int]:
        own_level, without, within = self.nodes[diagram]
        return (without, within) if own_level == level else (diagram, diagram)

    def _node(self, level: int, without: int, within: int) -> int:
        if without == within:
            return without
        number = self._numbers.setdefault((level, without, within), len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append((level, without, within))
        return number

    def _combine(self, table: _Table, left: int, right: int) -> int:
        if left <= ALWAYS and right <= ALWAYS:
            return table[2 * left + right]
        key = (table, left, right)
        if key not in self._combined:
            level = min(self.nodes[left][0], self.nodes[right][0])
            left_out, left_in = self.branches(left, level)
            right_out, right_in = self.branches(right, level)
            self._combined[key] = self._node(
                level,
                self._combine(table, left_out, right_out),
                self._combine(table, left_in, right_in),
            )
        return self._combined[key]
