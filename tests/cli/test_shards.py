"""The cost of obligations, and sharing it among machines."""

import random

from consequent_server.cli.shards import Task, divide
from tests.cli.sources import spec

JSON = ("--format", "json")
EASY = "def easy(x: BigInt) = { x == x }.holds"
HARD = "def hard(a: List[Int], b: List[Int]) = { (a ++ b).content == b.content ++ a.content }.holds"
CHAIN = [
    "@opaque def f0(x: BigInt): BigInt = { x }.ensuring(_ > x)",
    *(f"@opaque def f{n + 1}(x: BigInt): BigInt = {{ f{n}(x) }}.ensuring(_ > x)" for n in range(5)),
]


def loads(tasks, shards, count):
    return [
        sum(it.cost for it, at in zip(tasks, shards, strict=True) if at == n) for n in range(count)
    ]


def test_shards_get_even_shares_of_uneven_declarations():
    for seed in range(20):
        rng = random.Random(seed)
        # Dealt out in turn, every dear one would go to the first shard.
        costs = [rng.randint(50, 200) if n % 4 == 0 else rng.randint(1, 9) for n in range(120)]
        tasks = [Task(it, tuple(rng.sample(range(120), rng.randrange(3)))) for it in costs]
        assert max(loads(tasks, divide(tasks, 4), 4)) <= 1.1 * sum(costs) / 4


def test_a_declaration_goes_with_its_callees():
    tasks = [Task(10 + n // 3, (n - 3,) if n >= 3 else ()) for n in range(12)]
    shards = divide(tasks, 3)
    assert sorted(shards[:3]) == [0, 1, 2]
    assert shards == shards[:3] * 4


def test_there_may_be_far_more_shards_than_declarations():
    assert (divide([Task(1), Task(2)], 10**9), divide([], 3)) == ([1, 0], [])


def test_filled_and_merged_caches_give_the_verdicts_of_a_whole_run(run, write, monkeypatch):
    write("a.scala", spec(*CHAIN))
    for shard in (1, 2):
        monkeypatch.setenv("CONSEQUENT_CACHE_DIR", f"shards/{shard}")
        filled = run("cache", "fill", "a.scala", "--shard", f"{shard}/2")
        assert (filled.status, filled.out) == (0, "3 obligations solved, 0 in the cache already\n")
    monkeypatch.setenv("CONSEQUENT_CACHE_DIR", "merged")
    assert run("cache", "merge", "shards").out == "6 outcomes added from 2 caches\n"
    assert run("cache", "merge", ".").out == "0 outcomes added from 3 caches\n"
    checked = run("check", "a.scala", *JSON)
    assert list(checked.verdicts.values()) == ["refuted", *["conditional"] * 5]
    assert all(each["cached"] for it in checked.declarations for each in it["obligations"])


def test_what_cannot_be_merged_or_filled_is_an_error(run, write):
    write("damaged/outcomes-1.sqlite", "not a database" * 100)
    for words, message in [
        (["merge", "missing"], "found no cache in missing"),
        (["merge", "damaged"], "cannot merge damaged"),
        (["fill", write("a.scala", spec(EASY)), "--no-cache"], "the cache is switched off"),
    ]:
        result = run("cache", *words)
        assert (result.status, message in result.err) == (2, True), result.err


def test_work_is_reported_from_the_cache_too_and_the_dearest_are_listed(run, write):
    write("a.scala", spec(EASY, HARD))
    first, second = (run("check", "a.scala", *JSON, "--slowest", "1") for _ in range(2))
    easy, hard = (it["obligations"][0]["work"] for it in first.declarations)
    assert 0 < easy < hard == second.declarations[1]["obligations"][0]["work"]
    heading, line, _ = first.err.splitlines()
    assert (
        heading
        == f"The slowest 1 of 2 obligations, which took {easy + hard:,} units of work in all"
    )
    assert line.split()[0] == f"{hard:,}"
    assert line.endswith("postcondition in `hard`: proved")
    assert first.err in run("check", "a.scala", "--slowest", "1").out
