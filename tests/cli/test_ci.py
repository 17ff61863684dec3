"""What code scanning, GitHub Actions and the pre-commit hook need, from a real process."""

import json
import re
import subprocess
from pathlib import Path

from tests.cli.sources import GOOD, SECOND
from tests.cli.test_process import finished
from tests.workspace.bench import spec

HOOKS = Path(__file__).parents[2] / ".pre-commit-hooks.yaml"
LIB = "object Lib { def inc(n: BigInt): BigInt = { n }.ensuring(_ > n) }\n"
USERS = [f"def grows{k}(n: BigInt) = {{ Lib.inc(n) > n }}.holds" for k in range(11)]


def test_causes_come_first_and_the_summary_has_everything(write, folder):
    write("a.scala", spec(*USERS))
    write("z.scala", LIB)
    write("y.scala", spec('def f(s: String) = { s != "</pre><b>" }.holds', name="Y"))
    summary = folder.parent / "summary.md"
    result = finished("check", ".", "--format", "github", GITHUB_STEP_SUMMARY=str(summary))
    found = re.findall(r"::(\w+) file=(\w+).*%3A (\w+)::", result.stdout.decode())
    causes = [("error", "y", "refuted"), ("error", "z", "refuted")]
    assert (result.returncode, found) == (1, causes + [("error", "a", "conditional")] * 11)
    assert summary.read_text().count("</pre>") == 13
    assert "&lt;/pre&gt;&lt;b&gt;" in summary.read_text()


def test_sarif_has_help_the_same_levels_and_lasting_fingerprints(write, run):
    def fingerprints(log):
        return [it["partialFingerprints"] for it in log["runs"][0]["results"]]

    write("a.scala", spec(USERS[0], SECOND))
    write("z.scala", LIB)
    log = json.loads(finished("check", ".", "--format", "sarif").stdout)
    rules, results = log["runs"][0]["tool"]["driver"]["rules"], log["runs"][0]["results"]
    assert all(it["fullDescription"]["text"] and it["help"]["text"] for it in rules)
    assert (results[0]["ruleId"], results[0]["level"]) == ("conditional", "error")
    assert len(set(map(str, fingerprints(log)))) == 3
    write("a.scala", spec(GOOD, USERS[0], "", SECOND))
    assert fingerprints(run("check", ".", "--format", "sarif").json) == fingerprints(log)


def test_the_hook_reads_tracked_files_only_and_a_tilde_is_the_home(write, folder, run):
    write("a.scala", spec(GOOD))
    assert "needs a Git repository" in run("check", ".", "--tracked-only").err
    subprocess.run(["git", "init", "-q"], check=True)
    subprocess.run(["git", "add", "a.scala"], check=True)
    write("scratch.scala", spec(SECOND))
    words = re.search(r"entry: consequent (.*)", HOOKS.read_text())[1].split()
    home = str(folder.parent)
    result = finished(*words, ".", HOME=home, USERPROFILE=home, CONSEQUENT_CACHE_DIR="~/x")
    assert result.returncode == 0
    assert (folder.parent / "x").is_dir()


def test_a_file_is_checked_once_however_many_links_lead_to_it(write, folder, run):
    write("a/Lib.scala", spec(GOOD))
    (folder / "b").mkdir()
    (folder / "b/Lib.scala").symlink_to("../a/Lib.scala")
    write("consequent.toml", "")
    for argument, shown in ((".", "a/Lib.scala"), ("b", "b/Lib.scala")):
        files = run("check", argument, "--format", "json").json["files"]
        assert [it["path"] for it in files] == [shown]
