"""The outcomes that are known, in memory and on disk.

An outcome is found by its obligation's key. A proof is also found by the key of what it can see,
which more edits leave alone: see `vcgen.visibility`.
"""

from __future__ import annotations

import time
from collections import OrderedDict
from collections.abc import Callable, Iterable
from dataclasses import field
from typing import TYPE_CHECKING

from consequent.records import record
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome
from consequent.vcgen.visibility import ProofScope
from consequent.workspace.settings import Settings

if TYPE_CHECKING:
    from consequent.workspace.cache import Cache

# Outcomes that nothing needs now are kept for an undo or a mended syntax error: this many, or as
# many as were ever needed at once.
_LEAST_SPARE = 256
_SAVE_EVERY_SECONDS = 2.0

_Key = tuple[str, float]  # with the budget, in seconds


@record(frozen=False, eq=False)
class Answer:
    """The place for an outcome. It is shared by all obligations with one key and one budget."""

    key: _Key
    outcome: Outcome | None = None
    cached: bool = False  # read from the cache on disk
    proof_key: _Key | None = None  # if the outcome is a proof that is stored under one
    listeners: list[Callable[[], None]] = field(default_factory=list)


class Answers:
    """The answers that are wanted, and a bounded number of spare ones."""

    def __init__(self) -> None:
        self.read_from_disk = 0
        self._wanted: dict[_Key, Answer] = {}
        self._spare: OrderedDict[_Key, Answer] = OrderedDict()
        self._most_spare = _LEAST_SPARE
        self._proofs: dict[_Key, Answer] = {}  # the latest of the above for each proof key
        self._opened: Cache | None = None
        self._saved_at = time.monotonic()

    def want(self, obligation: Obligation, scope: ProofScope | None, settings: Settings) -> Answer:
        """The answer for an obligation, with its outcome if that is known."""
        key = (obligation.key, settings.timeout)
        answer = self._wanted.get(key) or self._spare.pop(key, None)
        if answer is None:
            answer = Answer(key)
            if scope is not None:
                self._find_proof(answer, (scope.key(obligation.target), key[1]), scope, settings)
            if answer.outcome is None and settings.cache:
                self._adopt_cached(answer, self._cache.get(*key))
        if answer.proof_key is not None:
            self._proofs[answer.proof_key] = answer
        self._wanted[key] = answer
        return answer

    def record(
        self,
        answer: Answer,
        obligation: Obligation,
        scope: ProofScope | None,
        outcome: Outcome,
        seconds: float,
        on_disk: bool,
    ) -> None:
        """Stores an outcome that a worker has found within a budget of `seconds`."""
        proof = scope.confine(obligation, outcome) if scope and outcome.repeatable else None
        answer.outcome = proof or outcome
        keys = [obligation.key]
        if scope is not None and proof is not None:
            answer.proof_key = (scope.key(obligation.target), answer.key[1])
            self._proofs[answer.proof_key] = answer
            # A proof from another version of a fact would replace this one under its proof key.
            keys = [answer.proof_key[0], *(keys if proof.axioms_used else ())]
        for key in keys if on_disk else ():
            self._cache.put(key, seconds, answer.outcome)

    def set_aside(self, answers: Iterable[Answer]) -> None:
        """Notes that these are not wanted any more."""
        self._most_spare = max(self._most_spare, len(self._wanted))
        for answer in answers:
            del self._wanted[answer.key]
            if answer.outcome is not None and answer.outcome.repeatable:
                self._spare[answer.key] = answer
        while len(self._spare) > self._most_spare:
            _, oldest = self._spare.popitem(last=False)
            if oldest.proof_key is not None and self._proofs.get(oldest.proof_key) is oldest:
                del self._proofs[oldest.proof_key]

    def save(self, *, is_idle: bool) -> None:
        """Writes the new outcomes to disk: at once if no more are expected, else now and then."""
        is_due = is_idle or time.monotonic() - self._saved_at > _SAVE_EVERY_SECONDS
        if is_due and self._opened is not None:
            self._opened.flush()
            self._saved_at = time.monotonic()

    def close(self) -> None:
        if self._opened is not None:
            self._opened.close()

    @property
    def _cache(self) -> Cache:
        if self._opened is None:
            # SQLite and the codec are slow to import, and `--no-cache` needs neither.
            from consequent.workspace.cache import Cache, cache_folder, checker_fingerprint

            self._opened = Cache(cache_folder(), checker_fingerprint())
        return self._opened

    def _find_proof(self, answer: Answer, key: _Key, scope: ProofScope, settings: Settings) -> None:
        earlier = self._proofs.get(key)
        if earlier is not None and earlier.outcome is not None and scope.admits(earlier.outcome):
            answer.outcome, answer.cached = earlier.outcome, earlier.cached
        elif settings.cache and (proof := self._cache.get(*key)) and scope.admits(proof):
            self._adopt_cached(answer, proof)
        if answer.outcome is not None:
            answer.proof_key = key

    def _adopt_cached(self, answer: Answer, outcome: Outcome | None) -> None:
        if outcome is not None:
            answer.outcome, answer.cached = outcome, True
            self.read_from_disk += 1
