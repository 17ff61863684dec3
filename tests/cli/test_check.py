import pytest

from tests.cli.sources import FLOATING, GOOD, ILL_TYPED, LOOPS, MIXED, SECOND, WRAPS
from tests.workspace.bench import spec

JSON = ("--format", "json")


@pytest.mark.parametrize(
    ("declarations", "flags", "status"),
    [
        ([GOOD], [], 0),
        ([GOOD, SECOND], [], 1),
        ([SECOND, ILL_TYPED], [], 2),
        ([FLOATING], [], 2),
        ([WRAPS], [], 1),
        ([WRAPS], ["--no-overflow-checks"], 0),
        ([LOOPS], [], 1),
        ([LOOPS], ["--no-termination-checks"], 0),
        ([GOOD, SECOND, ILL_TYPED], ["--only", "good"], 0),
        ([GOOD, SECOND], ["--only", "good", "--only", "Spec.second"], 1),
        ([GOOD], ["--shard", "2/2"], 0),
    ],
)
def test_exit_status(run, write, declarations, flags, status):
    assert run("check", write("a.scala", spec(*declarations)), *flags).status == status


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "give a command"),
        (["check"], "required: PATH"),
        (["check", ""], "a path is empty"),
        (["check", "a.scala", "--fast"], "unrecognized arguments: --fast"),
        (["check", "a.scala", "--jobs", "0"], "`--jobs` must be a whole number"),
        (["check", "a.scala", "--timeout", "soon"], "`--timeout` must be a number"),
        (["check", "a.scala", "--shard", "0/2"], "`--shard` must be K/N"),
        (["check", "a.scala", "--only", "god"], "named `god`; did you mean `good`?"),
        (["check", "missing.scala"], "missing.scala:1:1: error: cannot read the file: no such"),
        (["check", "plain"], "found no spec file in plain"),
        (["check", "empty.scala"], "found no declaration to check"),
        (["check", "configured"], "consequent.toml: unknown setting `job`"),
        (["explain", "a.scala", "god"], "did you mean `good`?"),
        (["explain", "missing.scala", "good"], "cannot read the file"),
        (["explain", "plain", "good"], "is a folder"),
    ],
)
def test_wrong_usage_is_explained(run, write, words, message):
    write("a.scala", spec(GOOD))
    write("empty.scala", "")
    write("plain/Main.scala", "object Main { def f = 1 }")
    write("configured/a.scala", spec(GOOD, name="Configured"))
    write("configured/consequent.toml", "job = 1")
    result = run(*words)
    assert result.status == 2
    assert message in result.out + result.err


def test_a_folder_stands_for_its_spec_files_in_a_stable_order(run, write):
    write("src/z.scala", spec(GOOD, name="Z"))
    write("src/build.sbt", "")
    write("src/deep/target/b.spec.scala", "object B { def one: BigInt = 1 }")
    for name in ("src/target/c.scala", "src/.hidden/d.scala", "src/notes.txt"):
        write(name, spec(SECOND, name="Ignored"))
    write("src/Main.scala", "object Main { var count = 0 }")
    write("any name.txt", "object Named { def two: BigInt = 2 }")
    result = run("check", "src/z.scala", "src", *JSON, "any name.txt")
    paths = [file["path"].replace("\\", "/") for file in result.json["files"]]
    assert (result.status, paths) == (
        0,
        ["any name.txt", "src/deep/target/b.spec.scala", "src/z.scala"],
    )


def test_imports_are_found_beside_a_file_and_under_its_configuration(run, write):
    write("app/Near.scala", "object Near { def one: BigInt = 1 }")
    write("lib/Far.scala", "object Far { def two: BigInt = 2 }")
    text = spec("def sum = { one + two == 3 }.holds", imports="import Near._\nimport Far._\n")
    assert run("check", write("app/a.scala", text)).status == 2
    write("consequent.toml", "")
    assert run("check", "app/a.scala", *JSON).verdicts == {"sum": "proved"}


def test_each_file_has_its_own_configuration_and_flags_win(run, write):
    write("consequent.toml", 'format = "json"')
    write("lax/consequent.toml", "overflow-checks = false")
    write("lax/a.scala", spec(WRAPS, name="Lax"))
    write("strict/a.scala", spec(WRAPS, name="Strict"))
    assert [it["verdict"] for it in run("check", ".").declarations] == ["proved", "refuted"]
    assert run("check", "lax", "--overflow-checks").status == 1


@pytest.mark.parametrize("count", [2, 3, 9])
def test_shards_partition_the_declarations_and_errors(run, write, count):
    write("a.scala", MIXED)
    write("b.scala", spec(GOOD, WRAPS, name="B", imports="import nowhere._\n"))

    def reported(*flags):
        files = run("check", ".", "--no-cache", *JSON, *flags).json["files"]
        return [(it["path"], str(x)) for it in files for x in it["declarations"] + it["errors"]]

    shards = [reported("--shard", f"{index + 1}/{count}") for index in range(count)]
    assert sorted(item for shard in shards for item in shard) == sorted(reported())
    assert all(shards[:2])


def test_the_second_run_reads_the_cache_unless_told_not_to(run, write):
    def cached(*flags):
        found = run("check", "a.scala", *JSON, *flags).declarations
        return {obligation["cached"] for it in found for obligation in it["obligations"]}

    write("a.scala", spec(GOOD, SECOND))
    assert [cached("--no-cache"), cached(), cached()] == [{False}, {False}, {True}]
    assert [cached("--no-cache"), cached("--timeout", "9")] == [{False}, {False}]


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("utf-8", "\r")]
)
def test_files_as_people_save_them(run, write, encoding, newline):
    text = spec(GOOD, SECOND.replace("xs", "größen"))
    usual = run("check", write("a.scala", text))
    assert run("check", write("a.scala", text.replace("\n", newline), encoding)) == usual


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_damaged_spec_file_in_a_folder_is_not_passed_over(run, write, encoding):
    write("a.scala", spec(GOOD, name="A"))
    write("b.scala", spec(GOOD, "// \0"), encoding)
    result = run("check", ".", *JSON)
    (error,) = result.json["files"][1]["errors"]
    assert (result.status, error["line"], error["column"]) == (2, 4, 4)


def test_a_legacy_code_page_is_named_and_located(run, write):
    result = run("check", write("a.scala", spec("// größe", GOOD), "cp1252"), *JSON)
    (error,) = result.json["files"][0]["errors"]
    assert (result.status, error["line"], error["column"]) == (2, 3, 6)
    assert "code page" in error["message"]
