"""A lemma as Scala source. Reports hold these, so this module is quick to import."""

from __future__ import annotations

from consequent.records import record


@record
class LemmaText:
    """A statement as Scala source."""

    type_params: tuple[str, ...]
    params: tuple[str, ...]  # each as `name: Type`
    hypotheses: tuple[str, ...]
    conclusion: str
    induction: str  # as a phrase that follows "by": "induction on `xs`". Empty if there was none.

    def definition(self, name: str, indent: str = "  ") -> list[str]:
        """The lines of a lemma that states it."""
        types = f"[{', '.join(self.type_params)}]" if self.type_params else ""
        body = (*(f"require({it})" for it in self.hypotheses), self.conclusion)
        head = f"def {name}{types}({', '.join(self.params)}): Boolean = {{"
        return [head, *(indent + line for line in body), "}.holds"]
