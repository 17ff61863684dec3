"""The random choices that a family makes, and the program that it writes with them."""

import re
from itertools import count
from random import Random

_IMPORTS = "import stainless.collection._\nimport stainless.lang._\n"
_PARAMETER = re.compile(r"(\w+):")


class Writer(Random):
    """Collects the members of one object. Its choices depend only on the seed."""

    def __init__(self, seed):
        super().__init__(seed)
        self._members = []
        self._tags = 0
        self._probes = count(1)

    def one(self, *options):
        return self.choice(options)

    def some(self, options, least, most):
        """Between `least` and `most` different options, in a random order."""
        return self.sample(list(options), min(self.randint(least, most), len(options)))

    def chance(self, probability):
        return self.random() < probability

    def maybe(self, text, probability=0.5):
        return text if self.chance(probability) else ""

    def mostly(self, usual, *risky):
        """Now and then one of `risky`, which scalac is likely to reject."""
        return self.choice(risky) if self.chance(0.08) else usual

    def tag(self):
        """A new number, which shows in a result which definition was chosen."""
        self._tags += 1
        return self._tags

    def add(self, *members):
        self._members += filter(None, members)

    def function(self, expression, parameters="", result=""):
        """Adds a function whose results are compared, and gives a call of it on its parameters.

        Without a `result` type, the type that is inferred is compared too.
        """
        name = f"probe{next(self._probes)}"
        self.add(f"def {name}({parameters}){result and ': '}{result} = {expression}")
        return f"{name}({', '.join(_PARAMETER.findall(parameters))})"

    def probe(self, expression, parameters="", result="", claim=""):
        """Adds a `function`, and a lemma about it that may or may not hold.

        The lemma says `claim` of the result, and by default that it equals one of the tags. Either
        way the JVM can contradict us: it runs a proved lemma, and the counterexample otherwise.
        """
        call = self.function(expression, parameters, result)
        claim = claim or f"== {self.randint(1, max(self._tags, 1))}"
        name = call.partition("(")[0].replace("probe", "lemma")
        self.add(f"def {name}({parameters}): Boolean = {{ {call} {claim} }}.holds")

    def text(self):
        lines = "".join(f"  {line}\n" for it in self._members for line in it.splitlines())
        return f"{_IMPORTS}object Generated {{\n{lines}}}\n"
