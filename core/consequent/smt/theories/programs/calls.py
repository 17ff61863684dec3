"""Calls: their contracts, and their bodies a step at a time.

All that is said of a call holds only if it is `reached`: some run evaluates it, and it returns.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from consequent import tuning
from consequent.ir.expressions import Call, CheckKind, Expr
from consequent.ir.program import Function, Role, bare_name
from consequent.ir.runs import Place, Target
from consequent.ir.sorts import UNIT, Sort
from consequent.records import record
from consequent.smt.terms import Operator, Term, subterms
from consequent.smt.theories.programs.costs import Costs
from consequent.smt.theories.programs.erasure import Erasure
from consequent.smt.theories.programs.evaluation import Evaluates
from consequent.smt.theories.programs.frames import Definedness, Frame, Origin
from consequent.smt.theories.programs.recursions import Recursions
from consequent.smt.theories.programs.set_claims import SetClaims
from consequent.smt.theories.programs.unfoldings import Need, Unfolding
from consequent.vcgen.outcome import Aspect, Premise

_CONSTANTS = frozenset(
    {Operator.BOOLEAN, Operator.INTEGER, Operator.CONSTRUCT, Operator.NIL, Operator.CONS}
)


@record
class Policy:
    """How one query treats calls and checks."""

    subject: str = ""  # the function being verified
    overflow_checks: bool = True
    labels_callees: bool = False  # to learn which callees a proof needs, and not only touches
    assumes_invariants: bool = True  # needless where only the shape of a body is of interest
    wraps: bool = True  # if not, an operation that could overflow has its exact result


@record(frozen=False, eq=False)
class Instance:
    """A function at some arguments."""

    function: Function
    type_args: tuple[Sort, ...]
    args: tuple[Term, ...]
    result: Term  # a `CALL`, unless the body is inlined
    reached: Term
    origin: Origin
    place: Place  # of the user's call that leads to it
    written_at: Place  # of the first call that made it, which may be in the library
    is_unfolded: bool = False
    deferred: Unfolding | None = None  # of its body
    deferred_contract: Unfolding | None = None
    definition: Term | None = None  # the term of its body, once a proof may see that
    value: Term | None = None  # what the body came to, where that is plainer than `result`


class Calls:
    """The calls that a query has made, each with what is known of it so far."""

    def __init__(
        self, evaluator: Evaluates, policy: Policy, recursions: Recursions, set_claims: SetClaims
    ) -> None:
        self._policy = policy
        self._set_claims = set_claims
        self._evaluator = evaluator
        self._context = evaluator.context
        self._terms = evaluator.context.terms
        self._functions = self._context.program.functions
        self._by_call: dict[Term, Instance] = {}
        self._recursions = recursions
        self.graph = recursions.graph
        self.costs = Costs(self._context.program, self.graph)
        self._eager_left = tuning.EAGER_CALLS
        self._determined_left = tuning.DETERMINED_STEPS
        self._unfolding: list[Instance] = []
        self.erasure = Erasure(self._context.program)
        self.instances: list[Instance] = []  # only ever appended to
        self.touched: dict[str, None] = {}
        self.is_decided = recursions.is_decided
        self.descends_on = recursions.descends_on

    def call(
        self, node: Call, args: tuple[Term, ...], frame: Frame, guard: Term, *, unfold: bool = False
    ) -> Term:
        if frame.observer is not None:
            frame.observer.call(node, args, frame, guard)
        types = tuple(frame.narrowed(sort) for sort in node.type_args)
        return self.invoke(node.function, types, args, frame, node.site, guard, unfold=unfold)

    def invoke(
        self,
        name: str,
        type_args: tuple[Sort, ...],
        args: tuple[Term, ...],
        caller: Frame,
        site: int,
        guard: Term,
        *,
        unfold: bool = False,
    ) -> Term:
        """The result of a call that a run makes under `guard`."""
        function, evaluator = self._functions[name], self._evaluator
        is_unverified = (
            caller.origin.definedness is not None and name in caller.origin.definedness.unverified
        )
        if not is_unverified:
            self.touched[name] = None
        type_args = self.erasure.type_arguments(name, type_args)
        is_plain = self.costs.is_abbreviation(function) or (
            is_unverified and not (function.opaque or self.is_recursive(name))
        )
        if is_plain or caller.origin.definedness is not None:
            frame = self.frame(function, type_args, args, self.entering(function, caller, site))
            for part, condition in enumerate(function.preconditions):
                check = caller.check(site, CheckKind.PRECONDITION, part)
                evaluator.require(check, evaluator.evaluate(condition, frame, guard), frame, guard)
            if is_plain and function.body is not None:
                return evaluator.evaluate(function.body, frame, guard)
            if function.role is Role.AXIOM:
                defined = self.is_defined(frame, evaluator.live(caller, guard))
                evaluator.require(caller.check(site, CheckKind.DEFINEDNESS), defined, frame, guard)

        guard = evaluator.live(caller, guard)
        sort = Frame(name, _types(function, type_args)).sort(function.result.sort)
        call = self._terms.make(Operator.CALL, args, sort, (name, type_args))
        if is_unverified:
            return call
        reached = self._context.reach(call, guard)
        instance = self._by_call.get(call)
        if instance is None:
            origin = replace(self.entering(function, caller, site), definedness=None)
            instance = Instance(
                function,
                type_args,
                args,
                call,
                reached,
                origin,
                caller.place(site),
                Place(caller.function, site),
            )
            self._by_call[call] = instance
            self.instances.append(instance)
            self._start(instance, guard, caller.origin.callers)
        if unfold and instance.result is call and function.body is not None:
            self._define(instance, instance.origin, guard)
        return instance.value or instance.result

    def is_defined(self, frame: Frame, guard: Term) -> Term:
        """Whether the checks pass in the body of the axiom that `frame` has entered."""
        body, origin = self._functions[frame.function].body, frame.origin
        if body is None:
            return self._terms.true
        if origin.callers.count(frame.function) > 1:
            return self._terms.false  # nothing shows that the recursion of an axiom ends
        definedness = Definedness(
            self._terms.true, origin.definedness.unverified if origin.definedness else frozenset()
        )
        self._evaluator.evaluate(
            body, replace(frame, origin=replace(origin, definedness=definedness)), guard
        )
        return definedness.defined

    def entering(self, function: Function, caller: Frame, site: int) -> Origin:
        blame = caller.place(site) if function.library else None
        return replace(caller.origin, callers=(*caller.origin.callers, function.name), blame=blame)

    def frame(
        self,
        function: Function,
        type_args: tuple[Sort, ...],
        args: tuple[Term, ...],
        origin: Origin,
    ) -> Frame:
        variables = {param.index: arg for param, arg in zip(function.params, args, strict=True)}
        return Frame(function.name, _types(function, type_args), variables, origin)

    def instance(self, call: Term) -> Instance | None:
        """What is known of a `CALL` term."""
        return self._by_call.get(call)

    def cycle(self, name: str) -> tuple[str, ...]:
        return self.graph.cycle(name)

    def is_recursive(self, name: str) -> bool:
        return bool(self.cycle(name))

    def unfold(self, instance: Instance, *, essential: bool = False, is_free: bool = False) -> None:
        """Equates the call with its body. For an opaque one, proofs do not see that.

        If it `is_free`, its arguments call for it, so the calls in the body count as hardly deeper.
        """
        if instance.is_unfolded:
            return
        instance.is_unfolded = True
        if instance.deferred is not None:
            self._evaluator.unfoldings.pending.pop(instance.deferred, None)
        guard = instance.reached
        if instance.function.opaque:
            guard = self._terms.and_(guard, self._context.hidden)
        origin = self._later(instance, essential)
        if is_free:
            origin = replace(origin, depth=max(instance.origin.depth, 1))
        self._define(instance, origin, guard)

    def is_lazy(self, origin: Origin) -> bool:
        """Whether dear bodies and contracts wait here for a model that relies on them."""
        return self._context.seeks_only_proof and self._is_classified(origin)

    def _start(self, instance: Instance, guard: Term, callers: tuple[str | Sort, ...]) -> None:
        function, origin = instance.function, instance.origin
        has_room = self._eager_left > 0 and len(callers) < tuning.EAGER_NESTING
        has_room |= self.is_lazy(origin) and len(callers) < tuning.LAZY_NESTING
        self._eager_left -= 1
        is_reentered = function.name in callers
        postponed = Need.ESSENTIAL if origin.essential and not is_reentered else Need.FURTHER
        if not self._is_classified(origin):
            self._classify(instance)
        if function.body is not None:
            self._start_body(instance, guard, has_room and not is_reentered, postponed)
        if not (function.preconditions or function.postconditions):
            return
        # One turn of a recursion is safe to take at once; a contract may call itself for ever.
        waits = bool(callers) and self.is_lazy(origin) and self.costs.has_dear_contract(function)
        if callers.count(function.name) <= 1 and has_room and not waits:
            self._assume_contract(instance, origin)
        else:
            need = Need.FURTHER if waits else postponed
            later = self._later(instance, need is Need.ESSENTIAL)
            assume = partial(self._assume_contract, instance, later)
            instance.deferred_contract = self._defer(instance, need, assume)

    def _start_body(self, instance: Instance, guard: Term, is_eager: bool, postponed: Need) -> None:
        function, origin = instance.function, instance.origin
        is_recursive = self.is_recursive(function.name)
        need = None
        if function.opaque and function.result.sort == UNIT:
            pass  # no proof may see its body, and no value depends on it
        elif function.opaque:
            need = Need.HIDDEN
        elif function.result.sort == UNIT and function.postconditions:
            need = Need.HINT
        elif self._is_left_folded(instance):
            need = Need.FURTHER
        elif not is_recursive and is_eager:
            instance.result = self._body(instance, origin, instance.reached)
        elif not is_recursive:
            need = postponed
        elif _states_a_lemma(function) and is_eager and not self._is_inside(function):
            self._define(instance, origin, instance.reached)
        elif self._is_determined(instance, guard):
            self._determined_left -= 1
            inside = Origin(origin.depth, (), essential=False, blame=origin.blame)
            value = self._define(instance, inside, instance.reached)
            instance.value = value if value.head in _CONSTANTS else None
        else:
            need = Need.FURTHER
        instance.is_unfolded = need is None
        if need is not None:
            unfold = partial(self.unfold, instance, essential=need is Need.ESSENTIAL)
            delay = int(need is Need.FURTHER and is_recursive and self.costs.is_summed_up(function))
            instance.deferred = self._defer(instance, need, unfold, delay)

    def _is_left_folded(self, instance: Instance) -> bool:
        """Whether a body waits, though it could be stated at once."""
        function, origin = instance.function, instance.origin
        if not self._is_classified(origin):
            return False
        if self.is_lazy(origin) and _states_a_lemma(function):
            # The lemmas that the user cites for this proof, also through others, are all needed.
            outer = (
                self._functions.get(name) for name in origin.callers[:-1] if isinstance(name, str)
            )
            is_cited = not origin.depth and all(it and _states_a_lemma(it) for it in outer)
            return len(origin.callers) > 1 and (function.library or not is_cited)
        if self.is_recursive(function.name):
            return False
        return self.costs.is_summed_up(function) or (
            self.is_lazy(origin)
            and self.costs.has_dear_body(
                function,
                knows_case=any(arg.head in _CONSTANTS for arg in instance.args if arg.args),
            )
        )

    def _is_inside(self, function: Function) -> bool:
        """Whether a body of its own recursion is being unfolded."""
        return any(outer.function.name in self.cycle(function.name) for outer in self._unfolding)

    def _is_determined(self, instance: Instance, guard: Term) -> bool:
        """Whether its arguments settle which branch of its body is taken."""
        if self._determined_left <= 0 or all(arg.head not in _CONSTANTS for arg in instance.args):
            return False
        if all(part.head in _CONSTANTS for part in subterms(*instance.args)):
            is_outermost = not self._is_inside(instance.function)
            if is_outermost or guard is self._unfolding[-1].reached:
                return True
        position = self.descends_on(instance.function)
        if position is None or instance.args[position].head not in _CONSTANTS:
            return False
        # The tail of nil is nil, so a body that leaves nil to its precondition would never end.
        outer = (it for it in self._unfolding[-1:] if it.function is instance.function)
        return all(it.args[position] is not instance.args[position] for it in outer)

    def _classify(self, instance: Instance) -> None:
        function = instance.function
        is_recursive = self.is_recursive(function.name)
        name = f"`{bare_name(function.name)}`"
        if function.broken:
            reason = f"a call of {name}, which could not be read"
        elif not is_recursive or function.opaque or self.is_decided(function):
            return
        elif function.library and not _states_a_lemma(function):
            reason = f"the recursive library function {name}"
        elif not function.postconditions:
            reason = self._recursions.describe(function)
        else:
            return
        self._context.leave_fragment(instance.place, reason)

    def _defer(
        self, instance: Instance, need: Need, expand: Callable[[], None], delay: int = 0
    ) -> Unfolding:
        depth = instance.origin.depth + delay
        return self._evaluator.unfoldings.defer(instance.reached, depth, need, expand)

    def _later(self, instance: Instance, essential: bool) -> Origin:
        origin = instance.origin
        depth = origin.depth if essential and origin.essential else origin.depth + 1
        return Origin(
            depth, (instance.function.name,), essential and origin.essential, origin.blame
        )

    def _define(self, instance: Instance, origin: Origin, guard: Term) -> Term:
        if self._policy.labels_callees:
            guard = self._terms.and_(guard, self._label(instance, Aspect.TERMINATION))
        self._unfolding.append(instance)
        value = self._body(instance, origin, guard)
        self._unfolding.pop()
        instance.definition = None if instance.function.opaque else value
        self._context.assume_if(guard, self._terms.equal(instance.result, value))
        return value

    def _body(self, instance: Instance, origin: Origin, guard: Term) -> Term:
        function = instance.function
        assert function.body is not None
        frame = self.frame(function, instance.type_args, instance.args, origin)
        frame.defers_proof_steps = self._is_classified(origin) and function.result.sort != UNIT
        return self._evaluator.evaluate(function.body, frame, guard)

    def _assume_contract(self, instance: Instance, origin: Origin) -> None:
        function, terms = instance.function, self._terms
        frame = self.frame(function, instance.type_args, instance.args, origin)
        frame.variables[function.result.index] = instance.result
        caller, site = instance.written_at.function, instance.written_at.site
        for part, condition in enumerate(function.preconditions):
            check = Target(caller, site, CheckKind.PRECONDITION, part)
            self._assume(check, condition, frame, instance.reached)
        is_labelled = self._policy.labels_callees or function.name == self._policy.subject
        for condition in function.postconditions:
            guard = instance.reached
            if is_labelled and not function.library:
                claims = function.claims() if _states_a_lemma(function) else (condition,)
                labels = (self._label(instance, Aspect.CLAIM, claim.site) for claim in claims)
                guard = terms.and_(guard, *labels)
            site = function.claims()[0].site if _states_a_lemma(function) else condition.site
            check = frame.check(site, CheckKind.POSTCONDITION)
            assume = partial(self._assume, check, condition, frame, guard)
            if function.body is not None and not function.opaque:
                self._set_claims.state(condition, frame, guard, assume)
            else:
                assume()

    def _assume(self, check: Target, condition: Expr, frame: Frame, guard: Term) -> None:
        holds = self._evaluator.evaluate(condition, frame, guard)
        self._evaluator.require(check, holds, frame, guard)

    def _is_classified(self, origin: Origin) -> bool:
        """Whether steps may be deferred here without a loss of completeness.

        They may in a further unfolding, and once the query is known to be outside the fragment.
        """
        return not origin.essential or not self._context.is_decidable

    def _label(self, instance: Instance, aspect: Aspect, site: int = 0) -> Term:
        return self._context.label(Premise(instance.function.name, aspect, site))


def _types(function: Function, type_args: tuple[Sort, ...]) -> dict[str, Sort]:
    return dict(zip(function.type_params, type_args, strict=True))


def _states_a_lemma(function: Function) -> bool:
    """Its statement is its body, not its contract."""
    return function.role in (Role.LEMMA, Role.FACT)
