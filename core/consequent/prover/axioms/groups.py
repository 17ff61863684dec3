"""The functions without a body, grouped by the axioms and contracts that tie them together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from functools import lru_cache

from consequent.ir.expressions import Call, walk
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program, Role
from consequent.ir.references import callees
from consequent.records import record
from consequent.smt.terms import Operator, subterms
from consequent.smt.theories.axioms.clauses import Clause, clauses_of, contract_clause
from consequent.smt.theories.axioms.templates import Template, TemplateBuilder
from consequent.vcgen.dependencies import Dependencies, closure
from consequent.vcgen.digest import digest
from consequent.vcgen.obligation import Obligation


@record
class Group:
    """Functions whose results are unknown, and all the axioms and contracts that tie them."""

    key: str  # a digest of the rest
    program: Program = field(compare=False)
    functions: tuple[str, ...] = field(compare=False)
    sources: tuple[str, ...] = field(compare=False)
    facts: tuple[str, ...] = field(compare=False)  # about the functions with bodies that they use
    overflow_checks: bool = True


@record(eq=False)
class Statement:
    template: Template
    calls: frozenset[str]  # of the group's functions
    hidden: frozenset[str]  # those that it calls from inside a recursion, a lambda or an invariant

    @property
    def clause(self) -> Clause:
        return self.template.clause

    @property
    def is_ground(self) -> bool:
        """Such a clause is simply part of every query."""
        clause = self.clause
        return not (clause.params or clause.type_variables() or clause.is_contract)

    def mentions(self, function: str) -> bool:
        return function in self.calls or function in self.hidden


def clauses_in(program: Program, source: str) -> list[Clause]:
    function = program.functions[source]
    if function.role in (Role.AXIOM, Role.FACT):
        return clauses_of(program, function)
    return [contract_clause(function)]


@lru_cache(maxsize=256)
def clauses_of_group(group: Group) -> tuple[Clause, ...]:
    """They are remembered, since it takes a search to show that a variable's type has a value."""
    return tuple(clause for name in group.sources for clause in clauses_in(group.program, name))


def read_statements(group: Group, builder: TemplateBuilder) -> list[Statement]:
    return [_statement(group, builder, clause) for clause in clauses_of_group(group)]


def _statement(group: Group, builder: TemplateBuilder, clause: Clause) -> Statement:
    template, functions = builder.template(clause, {}), group.program.functions
    called, own = {call.data[0] for call in template.calls()}, frozenset(group.functions)
    entered = [
        *(called - own),
        *(it.name for it in functions.values() if it.role is Role.INVARIANT),
    ]
    for term in subterms(template.formula):
        if term.head in (Operator.CLOSURE, Operator.FORALL):
            shape = builder.evaluator.closures.shapes[term.data]
            entered += [node.function for node in walk(shape.node) if isinstance(node, Call)]
    below = reachable(entered, lambda name: callees(group.program, functions[name]))
    return Statement(template, own & called, own.intersection(below))


def is_uninterpreted(function: Function) -> bool:
    return function.body is None and not function.broken


class Grouping:
    def __init__(self, obligation: Obligation, assumed: Sequence[str]) -> None:
        self._obligation = obligation
        self._program = obligation.program
        self._dependencies = Dependencies()
        self._dependencies.update(obligation.program)
        functions = self._program.functions
        self.axioms = sorted(name for name in assumed if functions[name].role is Role.AXIOM)
        self._facts = [name for name in assumed if functions[name].role is Role.FACT]
        self.unreadable = [
            name
            for name in self.axioms
            if any(function.broken for function in self.below(name).functions.values())
        ]

    def below(self, *names: str) -> Program:
        """These functions, and all that they mention."""
        return closure(tuple(map(self._dependencies.component, names)))

    def uninterpreted_in(self, name: str) -> list[str]:
        if not self._dependencies.component(name).has_uninterpreted:
            return []
        return sorted(it.name for it in self.below(name).functions.values() if is_uninterpreted(it))

    def groups(self) -> list[Group]:
        """A contract that speaks only of its own function ties nothing: replay checks it."""
        ties = {name: self.uninterpreted_in(name) for name in self.axioms}
        functions = self._program.functions
        for name in sorted(functions):
            function = functions[name]
            # That a `choose` has a value is an obligation where it stands.
            is_promise = is_uninterpreted(function) and function.role is not Role.CHOICE
            if (
                is_promise
                and function.postconditions
                and len(tied := self.uninterpreted_in(name)) > 1
            ):
                ties[name] = tied
        groups: list[Group] = []
        for first in (tied[0] for tied in ties.values() if tied):
            if all(first not in group.functions for group in groups):
                members = reachable(
                    [first],
                    lambda name: (it for tied in ties.values() if name in tied for it in tied),
                )
                axioms = [name for name in self.axioms if set(ties[name]) & set(members)]
                contracts = [name for name in sorted(members) if functions[name].postconditions]
                groups.append(self.group(sorted(members), [*axioms, *contracts]))
        return groups

    def group(self, functions: Sequence[str], sources: Sequence[str]) -> Group:
        abstract = 0
        for name in sources:
            abstract |= self._dependencies.component(name).abstract
        facts = [
            name
            for name in self._facts
            if name not in sources
            and not (component := self._dependencies.component(name)).has_uninterpreted
            and component.abstract & abstract
        ]
        roots = [*functions, *sources, *facts]
        # The names count too, since definitions that refer to each other have one digest.
        digests = (self._dependencies.component(it).digest for it in roots)
        key = digest(*functions, "", *sources, "", *facts, "", *digests)
        return Group(
            key,
            self.below(*roots),
            tuple(functions),
            tuple(sources),
            tuple(facts),
            self._obligation.overflow_checks,
        )
