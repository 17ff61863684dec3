"""The Scala compiler and the JVM, as warm processes. jvm/Server.scala has the protocol."""

import fcntl
import hashlib
import os
import subprocess
import tempfile
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from tests.scala.library import OPEN_PACKAGES, library_sources

HERE = Path(__file__).parent
PROGRAMS = (HERE.parent.parent / ".programs").resolve()
SCALA = PROGRAMS / "scala3-3.4.2"
BUILT = PROGRAMS / "scala-judge"

# Runs are too short for the optimising compiler or a parallel collector to pay for themselves.
_JAVA = (SCALA / "bin" / "java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xss16m")
_MEMORY = ("-Xmn256m", "-Xmx2g", "-Xlog:disable", "--sun-misc-unsafe-memory-access=allow")
# Nothing is ever compiled against a program, so it needs no TASTy and no signatures for Java.
_LEAN_OUTPUT = ("-Yskip:pickler", "-Yno-generic-signatures")
_RUNTIME_JARS = ("scala-library", "scala3-library")
_COMPILER_JARS = ("scala3-compiler", "scala3-interfaces", "tasty-core", "scala-asm", "*-interface")


class ScalaError(Exception):
    """Scala is missing, or a part of the judge itself does not work."""


class Ending(StrEnum):
    """How a call ends on the JVM."""

    RETURNED = "returned"
    FAILED = "failed"
    REJECTED = "rejected"  # by the method's own `require`
    INVALID = "invalid"  # building the arguments failed
    UNINITIALISED = "uninitialised"  # the initialiser of an object failed
    UNSPECIFIED = "unspecified"  # it reached `???`, `forall` or `choose`
    EXHAUSTED = "exhausted"  # the stack or the heap
    TIMEOUT = "timeout"
    UNCALLABLE = "uncallable"  # the judge could not make the call


@dataclass(frozen=True)
class Outcome:
    ending: Ending
    text: str  # the value, or the exception
    arguments: str = ""  # the values that were passed, if they could be built

    def __str__(self):
        return self.text if self.ending is Ending.RETURNED else f"{self.ending} ({self.text})"


@dataclass(frozen=True)
class Method:
    owner: str
    name: str
    types: str


class _Process:
    def __init__(self, class_path, *options):
        command = [*_JAVA, *_MEMORY, *options, "-cp", _joined(class_path), "judge.Server"]
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8")

    def ask(self, *fields):
        """The lines of the answer, each as a list of fields."""
        print(*fields, sep="\t", file=self._process.stdin, flush=True)
        lines = []
        while (line := self._process.stdout.readline()) != "\n":
            if not line:
                raise ScalaError(f"the JVM ended with status {self._process.wait()}")
            lines.append(line.removesuffix("\n").split("\t"))
        return lines

    def close(self):
        self._process.communicate()


class Scala:
    """One JVM compiles. Another makes the calls, and is replaced when one does not return.

    `stainless` is the folder of a library to use in place of ours, such as Stainless's own.
    """

    def __init__(self, stainless=None):
        if not _JAVA[0].exists():
            raise ScalaError(f"Scala is missing: run `make .programs/{SCALA.name}`")
        sources = {path.name: path.read_text("utf-8") for path in sorted(HERE.glob("jvm/*.scala"))}
        server = _cached("server", sources, _build_server)
        self._server = [*_jars(*_RUNTIME_JARS, *_COMPILER_JARS), server / "server.jar"]
        self._compiler = _Process(self._server, f"-XX:SharedArchiveFile={server / 'classes.jsa'}")
        self._caller = None
        sources = library_sources() if stainless is None else _sources_under(stainless)
        try:
            self._library = _cached("library", sources, self._build_library) / "library.jar"
        except BaseException:
            self.close()
            raise

    def compile(self, files, classes):
        class_path = _joined([*_jars(*_RUNTIME_JARS), self._server[-1], self._library])
        imports = ",".join(["java.lang", "scala", "scala.Predef", *OPEN_PACKAGES])
        options = [*_options(class_path, classes), f"-Yimports:{imports}", *_LEAN_OUTPUT]
        return self._compiler.ask("compile", *options, *files)

    def call(self, classes, method, holder, inputs):
        """An outcome for each of `inputs`, which name methods of the object `holder`."""
        self._caller = self._caller or _Process([*self._server, self._library])
        request = (classes, method.owner, method.name, method.types, holder, *inputs)
        outcomes = [Outcome(Ending(it[0]), *it[1:]) for it in self._caller.ask("call", *request)]
        if outcomes[-1].ending is Ending.TIMEOUT:
            self._caller.close()
            self._caller = None
            outcomes += [Outcome(Ending.UNCALLABLE, "an earlier call did not return")] * len(inputs)
        return outcomes[: len(inputs)]

    def close(self):
        for process in filter(None, (self._compiler, self._caller)):
            process.close()

    def _build_library(self, files, folder):
        options = _options(_joined(_jars(*_RUNTIME_JARS)), folder / "library.jar")
        _expect_success(self._compiler.ask("compile", *options, *files))


def _build_server(files, folder):
    jars = _jars(*_RUNTIME_JARS, *_COMPILER_JARS)
    options = _options(_joined(jars), folder / "server.jar")
    command = [*_JAVA, *_MEMORY, "-cp", _joined(jars), "dotty.tools.dotc.Main", *options, *files]
    built = subprocess.run(command, capture_output=True, text=True, check=False)
    if built.returncode:
        raise ScalaError(built.stdout + built.stderr)
    # An archive of the classes that a compilation loads halves the cost of starting one.
    archive = f"-XX:ArchiveClassesAtExit={folder / 'classes.jsa'}"
    process = _Process([*jars, folder / "server.jar"], archive)
    with tempfile.TemporaryDirectory() as classes:
        answer = process.ask("compile", *_options(_joined(jars), classes), HERE / "jvm/Show.scala")
    process.close()
    _expect_success(answer)


def _cached(kind, sources, build):
    """The folder in which `build` has compiled these sources, once for all runs."""
    folder = BUILT / f"{kind}-{hashlib.sha256(repr(sources).encode()).hexdigest()[:16]}"
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "done").exists():
            for stale in folder.glob("*.jar"):
                stale.unlink()
            for name, text in sources.items():
                (folder / name).write_text(text, encoding="utf-8")
            build([folder / name for name in sources], folder)
            (folder / "done").touch()
    return folder


def _sources_under(folder):
    paths = [*sorted(Path(folder).rglob("*.scala"))]
    texts = {f"{at}{path.name}": path.read_text("utf-8") for at, path in enumerate(paths)}
    return texts | {"Consequent.scala": "package consequent\nclass axiom\n"}


def _expect_success(answer):
    faults = [" ".join(line) for line in answer if line[0] in ("error", "stopped", "crashed")]
    if faults:
        raise ScalaError("\n".join(faults))


def _options(class_path, output):
    return ["-classpath", class_path, "-d", output, "-nowarn", "-color:never", "-encoding", "utf8"]


def _jars(*names):
    return [jar for name in names for jar in sorted(SCALA.glob(f"libexec/*/lib/{name}[-_]*.jar"))]


def _joined(paths):
    return os.pathsep.join(map(str, paths))
