"""What a proof can see, and so which edits leave it valid.

An obligation's own key covers every definition that a run can reach, as a counterexample needs. A
proof sees less: only the contract of an `@opaque` function, unless it is unfolded, and only the
facts that it uses. So a proof is stored under a second key, which stops there.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from consequent.ir.program import Function, Role
from consequent.ir.runs import Place, Target
from consequent.ir.sorts import UNIT
from consequent.queries import Components, Memos, query
from consequent.records import record
from consequent.vcgen.dependencies import Dependencies
from consequent.vcgen.digest import contract_digest, digest
from consequent.vcgen.mentions import Mentions, Name, contract_mentions
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Outcome, Verdict


class _Node(NamedTuple):
    """A whole definition, or just the contract of a function."""

    name: Name
    is_contract: bool = False


@record
class View:
    """All that can be seen from some definitions. Sets of functions are bit masks."""

    digest: str
    contracts: int
    bodies: int


@record
class ProofScope:
    """What the proofs of one function's obligations can see."""

    digest: str  # of `own`, and of the settings and axioms that bear on every proof
    own: View
    assumptions: Mapping[str, View]  # the axioms and facts that may be used
    bit: Callable[[str], int]

    def key(self, target: Target) -> str:
        """The key under which a proof of this check is stored."""
        return target_key(self.digest, target)

    def confine(self, obligation: Obligation, outcome: Outcome) -> Outcome | None:
        """A proof as it is stored under `key`; None if it may depend on more than that covers."""
        if outcome.verdict is not Verdict.PROVED or outcome.axiom is not None:
            return None
        if not all(name in self.assumptions for name in outcome.axioms_used):
            return None
        used = _joined([self.own, *(self.assumptions[name] for name in outcome.axioms_used)])
        premises = []
        for premise in outcome.premises:
            bit = self.bit(premise.function)
            if bit & (used.bodies if premise.aspect is Aspect.CLAIM else used.contracts):
                premises.append(premise)
            elif premise.aspect is Aspect.CLAIM or not self._is_hidden(
                obligation, premise.function
            ):
                return None
        outside = outcome.outside
        if outside is not None and not (bit := self.bit(outside.place.function)) & used.bodies:
            if not bit & used.contracts:
                return None
            # The sites of a contract shift with the body, so the place is the function's name.
            outside = replace(outside, place=Place(outside.place.function, -1))
        return replace(
            outcome,
            outside=outside,
            premises=tuple(premises),
            assumptions_digest=self._digest_of(outcome.axioms_used),
        )

    def admits(self, proof: Outcome) -> bool:
        """Whether each axiom and fact that a stored proof used is still there, and the same."""
        is_available = all(name in self.assumptions for name in proof.axioms_used)
        return is_available and proof.assumptions_digest == self._digest_of(proof.axioms_used)

    def _is_hidden(self, obligation: Obligation, name: str) -> bool:
        """Whether the solver can have met this function only in a hidden body.

        It runs those to find counterexamples. The premise on the opaque function covers its
        callees, whichever they are after an edit.
        """
        function, bit = obligation.program.functions.get(name), self.bit(name)
        if function is None or function.body is None:
            return False
        return not any(bit & view.contracts for view in self.assumptions.values())

    def _digest_of(self, names: Sequence[str]) -> str:
        return digest(*(self.assumptions[name].digest for name in names)) if names else ""


def target_key(context: str, target: Target) -> str:
    return digest(context, target.kind, str(target.site), str(target.part))


class Visibility:
    """The graph of what can be seen from each definition."""

    def __init__(self, dependencies: Dependencies) -> None:
        self.memos = Memos(self, dependencies.memos)
        self._dependencies = dependencies
        self._views = Components(self.memos, self._successors, self._build)

    def scope(self, function: str, assumptions: Sequence[str], settings: str) -> ProofScope | None:
        """None if a proof may depend on hidden bodies, so only the obligation's key is safe."""
        dependencies = self._dependencies
        components = {name: dependencies.component(name) for name in assumptions}
        bit = dependencies.bit(function)
        if any(component.functions & bit for component in components.values()):
            return None  # the prover follows every call, to keep such an axiom out of a circle
        # Termination looks at the whole recursion, whatever is opaque in it.
        members = dependencies.component(function).members
        own = _joined([self._view(it.name) for it in members if isinstance(it, Function)])
        views = {name: self._view(name) for name in assumptions}
        functions = dependencies.program.functions
        fixed = [name for name in assumptions if functions[name].role is Role.AXIOM]
        if fixed:
            # Whether the obligation is decidable depends on the axioms, and on these facts.
            fixed += [name for name in assumptions if not components[name].has_uninterpreted]
        key = digest("proof", function, settings, own.digest, *(views[it].digest for it in fixed))
        return ProofScope(key, own, views, dependencies.bit)

    def _view(self, function: str) -> View:
        return self._views.of(_Node(Name(function)))

    @query()
    def _contract(self, name: Name) -> tuple[str, Mentions] | None:
        """The digest and the mentions of a function's contract, if callers see no more of it."""
        function = self._dependencies.definition(name)
        if not (isinstance(function, Function) and function.opaque and function.body is not None):
            return None
        if function.role in (Role.AXIOM, Role.FACT, Role.INVARIANT):
            return None
        may_differ_by_type = function.type_params and function.result.sort != UNIT
        if may_differ_by_type and self._dependencies.component(name.text).observes_types:
            return None  # the body decides whether `f[Leaf](x)` and `f[Tree](x)` are one term
        return contract_digest(function), contract_mentions(function)

    @query()
    def _successors(self, node: _Node) -> tuple[_Node, ...]:
        contract = self._contract(node.name) if node.is_contract else None
        found = self._dependencies.mentions(node.name) if contract is None else contract[1]
        return tuple(
            _Node(name, name.text not in found.revealed and self._contract(name) is not None)
            for name in found.names
        )

    def _build(self, nodes: Sequence[_Node], below: Sequence[View]) -> View:
        return _joined([*map(self._alone, nodes), *below])

    def _alone(self, node: _Node) -> View:
        dependencies, name = self._dependencies, node.name
        if name.is_type:
            return View(dependencies.digest(name), 0, 0)
        bit = dependencies.bit(name.text)
        if node.is_contract and (contract := self._contract(name)) is not None:
            return View(digest("contract", contract[0]), bit, 0)
        # A hidden body can make a visible function recursive.
        return View(digest(dependencies.digest(name), *dependencies.cycle(name.text)), bit, bit)


def _joined(views: Sequence[View]) -> View:
    if len(views) == 1:
        return views[0]
    contracts = bodies = 0
    for view in views:
        contracts |= view.contracts
        bodies |= view.bodies
    return View(digest(*(view.digest for view in views)), contracts, bodies)
