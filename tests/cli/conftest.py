import json
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path

import pytest

from consequent_server.cli import startup
from consequent_server.cli.main import main


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def declarations(self):
        return [it for file in self.json["files"] for it in file["declarations"]]

    @property
    def verdicts(self):
        return {it["name"]: it["verdict"] for it in self.declarations}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current folder, empty, with a cache of its own and nothing that asks for colour."""
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    monkeypatch.setenv("CONSEQUENT_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("CONSEQUENT_DEBUG", "1")
    for name in ("FORCE_COLOR", "NO_COLOR", "GITHUB_WORKSPACE", "GITHUB_STEP_SUMMARY"):
        monkeypatch.delenv(name, raising=False)
    return Path.cwd()


@pytest.fixture
def write(folder):
    def write_file(name, text, encoding="utf-8"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode(encoding))
        return name

    return write_file


@pytest.fixture
def run(folder, pool, monkeypatch, capsys):
    """The command, in this process and with the warm workers."""
    monkeypatch.setattr(startup, "warm_pool", lambda: nullcontext(pool))

    def run_command(*words):
        try:
            status = main(words)
        except SystemExit as leaving:
            status = leaving.code
        return Result(status, *capsys.readouterr())

    return run_command
