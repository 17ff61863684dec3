"""What version 0.1 offered, and what its users stored, must keep working.

The `*-0.1.*` files were written by that version, from `project/`. They are never made again.
"""

import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from consequent_server.cli.arguments import parse
from consequent_server.lsp import extensions
from tests.released.surface import surface

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "interface-0.1.json").read_text())

# Prose may be improved, and any failing step will do. Every other value of a report is compared.
FREE = {"message", "notes", "related", "outside", "reason", "text", "failing_step", "calls"}


def test_every_public_member_takes_the_arguments_that_it_took():
    current = surface()
    for qualified, old in RELEASED.items():
        name, member = qualified.split(".")
        assert member in current[name], qualified
        new = current[name][member]
        if isinstance(old, list):
            assert new[: len(old)] == old, qualified
            assert all(optional for _, _, optional in new[len(old) :]), qualified
        else:
            assert new == old, qualified


@pytest.mark.parametrize(
    ("line", "settings"),
    [
        ("check a b --format sarif --only f --watch", {"format": "sarif", "only": ("f",)}),
        ("check a --jobs 2 --timeout 1.5 --shard 1/2", {"jobs": 2, "timeout": 1.5}),
        ("check a -j 3 --no-cache --no-overflow-checks", {"jobs": 3, "overflow_checks": False}),
        ("check a --cache --overflow-checks --termination-checks", {"cache": True}),
        ("explain a f --smt --no-termination-checks", {"termination_checks": False}),
        ("serve --stdio --clientProcessId 1", {"timeout": None}),
    ],
)
def test_the_flags_are_still_read(line, settings):
    overrides = parse(line.split()).overrides
    assert {name: getattr(overrides, name) for name in settings} == settings


def test_the_extensions_of_lsp_keep_their_names_and_keys():
    names = {value for value in vars(extensions).values() if isinstance(value, str)}
    assert names >= {
        "consequent/status",
        "consequent/run",
        "consequent/statistics",
        "consequent.showRun",
        "consequent.applyEdit",
    }
    for name, keys in {
        "StatusParams": "uri version declarations",
        "DeclarationStatus": "name range fullRange verdict",
        "RunParams": "title uri inputs steps picture",
        "RunInput": "name value",
        "RunStep": "depth kind text location",
        "Statistics": "solved cached type_checked",
    }.items():
        assert set(getattr(extensions, name).__annotations__) >= set(keys.split())


def assert_extends(new, old, place="report"):
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{place}.{key}"
            if key not in FREE:
                assert_extends(new[key], value, f"{place}.{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), place
        for index, (new_item, old_item) in enumerate(zip(new, old, strict=True)):
            assert_extends(new_item, old_item, f"{place}[{index}]")
    else:
        assert new == old, place


def test_old_settings_and_an_old_cache_give_the_old_report(tmp_path):
    with closing(sqlite3.connect(tmp_path / "outcomes-1.sqlite")) as cache:
        cache.executescript((HERE / "cache-0.1.sql").read_text())
    run = subprocess.run(
        [sys.executable, "-m", "consequent_server", "check", "stored.scala"],
        cwd=HERE / "project",
        env={**os.environ, "CONSEQUENT_CACHE_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert (run.returncode, run.stderr) == (2, "")
    assert_extends(json.loads(run.stdout), json.loads((HERE / "report-0.1.json").read_text()))
