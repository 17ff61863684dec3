import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import astuple, is_dataclass, replace
from typing import get_args, get_type_hints

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from consequent.vcgen.outcome import Aspect, Outcome, Premise, Verdict
from consequent.workspace.cache import FILE_NAME, Cache

PROVED = Outcome(Verdict.PROVED, premises=(Premise("f", Aspect.CLAIM, 3),))


def opened(folder, fingerprint=b"this version", **options):
    return closing(Cache(folder, fingerprint, **options))


def stored(folder, outcome=PROVED):
    with opened(folder) as cache:
        cache.put("key", 10, outcome)


def fetched(folder):
    with opened(folder) as cache:
        return cache.get("key", 10)


def fully_populated(kind, enclosing=()):
    """Every field of every dataclass within gets a value, so that a new field is tested too."""

    args = get_args(kind)
    if is_dataclass(kind):
        fields = get_type_hints(kind).values()
        return st.builds(kind, *(fully_populated(it, (*enclosing, kind)) for it in fields))
    if args and args[-1] is Ellipsis:
        if enclosing.count(args[0]) > 1:  # a recursive class must end somewhere
            return st.just(())
        return st.lists(fully_populated(args[0], enclosing), max_size=2).map(tuple)
    if type(None) in args:
        return st.one_of(*(fully_populated(it, enclosing) for it in args))
    return st.from_type(kind)


@settings(max_examples=30, derandomize=True, deadline=None, database=None)
@given(fully_populated(Outcome))
def test_every_outcome_survives_the_cache(tmp_path_factory, outcome):
    folder, outcome = tmp_path_factory.mktemp("cache"), replace(outcome, repeatable=True)
    stored(folder, outcome)
    assert astuple(fetched(folder)) == astuple(outcome)


def test_half_a_surrogate_pair_is_no_failure(tmp_path):
    stored(tmp_path, replace(PROVED, detail="\ud800"))
    assert fetched(tmp_path) is None


def test_an_outcome_is_found_only_by_its_key_budget_and_checker(tmp_path):
    stored(tmp_path)
    with opened(tmp_path) as cache:
        assert cache.get("key", 10.0) == PROVED
        assert cache.get("other", 10) is None
        assert cache.get("key", 20) is None
    with opened(tmp_path, b"another version") as cache:
        assert cache.get("key", 10) is None


def test_what_depends_on_the_clock_is_not_kept(tmp_path):
    stored(tmp_path, Outcome(Verdict.UNKNOWN, repeatable=False))
    assert fetched(tmp_path) is None


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"not a database" * 100, lambda data: data[:5000], lambda data: data[:100] * 120],
)
def test_a_damaged_file_is_rebuilt(tmp_path, damage):
    stored(tmp_path)
    file = tmp_path / FILE_NAME
    file.write_bytes(damage(file.read_bytes()))
    assert fetched(tmp_path) is None
    stored(tmp_path)
    assert fetched(tmp_path) == PROVED


@pytest.mark.parametrize(
    "row", ['{"verdict": ', "[]", "{}", '{"verdict": "fine"}', '{"verdict": "weak", "detail": 3}']
)
def test_a_damaged_row_is_a_miss(tmp_path, row):
    stored(tmp_path)
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as database, database:
        database.execute("UPDATE outcomes SET outcome = ?", [row])
    assert fetched(tmp_path) is None


def test_a_folder_that_cannot_be_made_is_no_failure(tmp_path):
    (tmp_path / "file").touch()
    stored(tmp_path / "file" / "cache")
    assert fetched(tmp_path / "file" / "cache") is None


def test_a_locked_file_is_a_miss_and_is_left_alone(tmp_path):
    stored(tmp_path)
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as holder:
        holder.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE")
        assert fetched(tmp_path) is None
    assert fetched(tmp_path) == PROVED


def test_the_oldest_make_room(tmp_path):
    large = replace(PROVED, detail="x" * 1000)
    with opened(tmp_path, most_bytes=100_000) as cache:
        for number in range(1000):
            cache.put(str(number), 10, large)
            if number % 10 == 9:
                cache.flush()
        assert (cache.get("0", 10), cache.get("999", 10)) == (None, large)
    assert (tmp_path / FILE_NAME).stat().st_size < 200_000


def test_concurrent_users_read_only_what_was_written(tmp_path):
    def use(user):
        with opened(tmp_path) as cache:
            for turn in range(30):
                cache.put(f"{user} {turn}", 10, replace(PROVED, detail=f"{user} {turn}"))
                cache.flush()
                seen = cache.get(f"0 {turn}", 10)
                assert seen is None or seen.detail == f"0 {turn}"

    with ThreadPoolExecutor(4) as users:
        list(users.map(use, range(4)))
    with opened(tmp_path) as cache:
        assert [cache.get(f"{user} 29", 10).detail for user in range(4)] == [
            f"{user} 29" for user in range(4)
        ]
