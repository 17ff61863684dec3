"""What Scala says about a batch of programs: the compiler's errors, and how each call ends."""

import tempfile
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from tests.scala.jvm import Ending, Method, Outcome

_INPUTS = "InputsOfTheJudge"


@dataclass
class Ruling:
    errors: list[tuple[int, str]] = field(default_factory=list)  # with offsets in the program
    crash: str | None = None  # of the compiler itself
    overridden: set[str] = field(default_factory=set)  # names of methods whose body is replaced
    # By the offset of a declaration's name and the expression for the arguments.
    outcomes: dict[tuple[int, str], Outcome] = field(default_factory=dict)
    ill_typed: dict[str, str] = field(default_factory=dict)  # errors, by such an expression


class _Unit:
    """A program on disk, in a package of its own, beside an object that builds its inputs."""

    def __init__(self, claims, folder):
        self.claims, self.folder, self.ruling = claims, folder, Ruling()
        self.methods = {}
        self._header = f"package {folder.name}\n"
        folder.mkdir()
        for number, text in enumerate((claims.program.text, *claims.imported)):
            self._write(f"File{number}.scala", text)
        calls = (call for it in claims.declarations for call in _calls(it))
        self._inputs = {it: f"input{at}" for at, it in enumerate(dict.fromkeys(calls))}
        self.write_inputs()

    def _write(self, name, text):
        (self.folder / name).write_bytes((self._header + text).encode("utf-8", "surrogatepass"))

    def write_inputs(self):
        for expression in self.ruling.ill_typed:
            self._inputs.pop(expression, None)
        lines = [f"  def {name}: Any = {it}\n" for it, name in self._inputs.items()]
        self._inputs_text = f"object {_INPUTS} {{\n{''.join(lines)}}}\n"
        self._write("Inputs.scala", self._inputs_text)

    def note_error(self, name, offset, message):
        if name == "Inputs.scala":
            line = self._inputs_text.count("\n", 0, self._offset(self._inputs_text, offset))
            for expression in list(self._inputs)[line - 1 : line] or self._inputs:
                self.ruling.ill_typed[expression] = message
        elif name == "File0.scala":
            self.ruling.errors.append((self._offset(self.claims.program.text, offset), message))
        else:
            self.ruling.crash = f"an imported file does not compile: {message}"

    def note_method(self, offset, name, *method):
        self.methods[self._offset(self.claims.program.text, offset), name] = Method(*method)

    def _offset(self, text, written):
        """The compiler counts UTF-16 units, from the start of the package clause that we add."""
        units = max(int(written) - len(self._header), 0)
        if text.isascii():
            return units
        return len(
            text.encode("utf-16-le", "surrogatepass")[: 2 * units].decode("utf-16-le", "replace")
        )

    @property
    def has_faulty_inputs(self):
        return not self.ruling.ill_typed.keys().isdisjoint(self._inputs)

    @property
    def is_accepted(self):
        return not (self.ruling.errors or self.ruling.crash)

    def run(self, scala, classes):
        for claim in self.claims.declarations:
            calls = [it for it in dict.fromkeys(_calls(claim)) if it in self._inputs]
            method = self.methods.get((claim.at, claim.name))
            if calls and method:
                holder = f"{self.folder.name}.{_INPUTS}"
                outcomes = scala.call(classes, method, holder, [self._inputs[it] for it in calls])
            else:
                outcomes = [Outcome(Ending.UNCALLABLE, "it is no method")] * len(calls)
            self.ruling.outcomes |= zip([(claim.at, it) for it in calls], outcomes, strict=True)


def _calls(claim):
    return [it.arguments.expression for it in (*claim.counterexamples, *claim.samples)]


def rulings(scala, batch):
    """A `Ruling` for each of the `Claims` in `batch`."""
    with tempfile.TemporaryDirectory(prefix="scala-judge-") as temporary:
        root = Path(temporary).resolve()
        classes = root / "classes"
        classes.mkdir()
        units = [_Unit(claims, root / f"program{at}") for at, claims in enumerate(batch)]
        _compile(scala, units, classes)
        for unit in units:
            if unit.is_accepted:
                unit.run(scala, classes)
    return [unit.ruling for unit in units]


def _compile(scala, units, classes):
    """One compilation as a rule. More follow a crash, a late error or an error in the inputs."""
    if not units:
        return
    files = [path for unit in units for path in sorted(unit.folder.iterdir())]
    *lines, (status, *details) = scala.compile(files, classes)
    by_folder = defaultdict(list)
    for kind, file, *rest in lines:
        by_folder[Path(file).parent].append((kind, Path(file).name, rest))
    unplaced = [rest[-1] for _, _, rest in by_folder[Path()]]
    if status == "crashed" or unplaced:
        if len(units) > 1:
            _compile(scala, units[: len(units) // 2], classes)
            _compile(scala, units[len(units) // 2 :], classes)
        else:
            units[0].ruling.crash = " ".join(details + unplaced)
        return
    for unit in units:
        for kind, name, rest in by_folder[unit.folder]:
            if kind == "error":
                unit.note_error(name, *rest)
            elif kind == "override":
                unit.ruling.overridden.update(rest)
            elif name == "File0.scala":
                unit.note_method(*rest)
    accepted = [unit for unit in units if unit.is_accepted]
    again = [unit for unit in accepted if status == "stopped" or unit.has_faulty_inputs]
    for unit in again:
        unit.write_inputs()
    _compile(scala, again, classes)
