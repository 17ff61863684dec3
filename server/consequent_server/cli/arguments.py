"""The command line's grammar."""

from __future__ import annotations

import argparse
import contextlib
from collections.abc import Sequence

from consequent import __version__
from consequent.workspace.settings import FORMATS, SETTINGS, Settings, read_overrides

_EXIT_CODES = """\
exit status:
  0  everything is proved, trusted or solved
  1  something is refuted, weak, unknown or conditional
  2  an error, an unsupported construct, wrong usage, or nothing to check

The options can also stand in a consequent.toml beside the files, or above them."""


class UsageError(Exception):
    """Ends the command with this message and exit status 2."""


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """The settings among the flags are in `overrides`. Raises `SettingsError`."""
    parser, check = _parsers()
    arguments, rest = parser.parse_known_args(argv)
    if arguments.command is None:
        parser.error("give a command: check, explain, cache or serve")
    if arguments.command == "check" and not any(word.startswith("-") for word in rest):
        arguments.paths += rest  # argparse takes only the first run of them
    elif rest:
        complainer = check if arguments.command == "check" else parser
        complainer.error("unrecognized arguments: " + " ".join(rest))
    flags = {name: getattr(arguments, name.replace("-", "_"), None) for name in SETTINGS}
    given = {name: value for name, value in flags.items() if value is not None}
    arguments.overrides = read_overrides(given, prefix="--")
    return arguments


def _parsers() -> tuple[argparse.ArgumentParser, argparse.ArgumentParser]:
    parser = argparse.ArgumentParser(
        prog="consequent", description="Checks contracts and lemmas in Scala spec files."
    )
    parser.add_argument("--version", action="version", version=f"consequent {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    check = commands.add_parser(
        "check",
        help="check files and folders",
        description="Checks each file, and the spec files in each folder.",
        epilog=_EXIT_CODES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    check.add_argument("paths", nargs="+", metavar="PATH", help="a file or a folder")
    check.add_argument("--format", choices=FORMATS, help="of the output (default: text)")
    check.add_argument(
        "--only", action="append", metavar="NAME", help="just this declaration; can be repeated"
    )
    check.add_argument("--shard", metavar="K/N", help="just part K of N of the declarations")
    check.add_argument(
        "--slowest", type=_number, metavar="N", help="list the N obligations that took most work"
    )
    check.add_argument(
        "--watch", action="store_true", default=None, help="check again whenever a file changes"
    )
    check.add_argument(
        "--tracked-only", action="store_true", help="in folders, read only what Git tracks"
    )
    _add_solving_options(check)

    explain = commands.add_parser(
        "explain",
        help="show why a declaration holds or fails",
        description="Shows why a declaration holds or fails, as an editor's hover does.",
    )
    explain.add_argument("file", metavar="FILE")
    explain.add_argument("name", metavar="NAME", help="such as `drop` or `Lists.drop`")
    instead = explain.add_mutually_exclusive_group()
    instead.add_argument(
        "--dump",
        metavar="STAGE",
        help="print the code at a stage instead: `typed`, a lowering pass, or `all`",
    )
    instead.add_argument(
        "--goals", action="store_true", help="print the goals of proved obligations too"
    )
    instead.add_argument("--smt", action="store_true", help="print the queries in SMT-LIB instead")
    instead.add_argument(
        "--trace", action="store_true", help="print what the prover tried, and its cost, instead"
    )
    _add_solving_options(explain)

    _add_cache_actions(
        commands.add_parser(
            "cache",
            help="share the solving among machines",
            description="Fills the cache for one shard of a run, or merges the caches of several.",
        )
    )

    serve = commands.add_parser(
        "serve",
        help="run the language server",
        description="Speaks the Language Server Protocol on standard input and output.",
    )
    serve.add_argument("--stdio", action="store_true", help="ignored: it is the only transport")
    serve.add_argument("--clientProcessId", help=argparse.SUPPRESS)
    return parser, check


def _add_cache_actions(cache: argparse.ArgumentParser) -> None:
    actions = cache.add_subparsers(dest="action", metavar="ACTION", required=True)
    fill = actions.add_parser(
        "fill",
        help="solve obligations into the cache, and give no verdicts",
        description="Solves the obligations of the declarations, but not of what they rest on. "
        "It succeeds whatever the outcomes are: run `check` afterwards.",
    )
    fill.add_argument("paths", nargs="+", metavar="PATH", help="a file or a folder")
    fill.add_argument("--shard", metavar="K/N", help="just part K of N of the declarations")
    _add_solving_options(fill)
    merge = actions.add_parser(
        "merge",
        help="add other caches to this one",
        description="Adds the outcomes of every cache in or under the folders to yours.",
    )
    merge.add_argument("folders", nargs="+", metavar="FOLDER")


def _add_solving_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", "-j", type=_number, metavar="N", help="worker processes (default: one per core)"
    )
    parser.add_argument(
        "--timeout",
        type=_number,
        metavar="SECONDS",
        help=f"the budget of each obligation (default: {Settings().timeout:g})",
    )
    switches = {
        "--cache": "reuse and store verdicts (default: on)",
        "--overflow-checks": "prove that Int arithmetic does not wrap (default: on)",
        "--termination-checks": "prove that recursion ends (default: on)",
        "--lemma-search": "look for the lemmas that a proof lacks (default: on)",
    }
    for flag, meaning in switches.items():
        parser.add_argument(flag, action=argparse.BooleanOptionalAction, help=meaning)


def _number(text: str) -> object:
    """What is no number is left for the settings to refuse, in their own words."""
    for convert in (int, float):
        with contextlib.suppress(ValueError):
            return convert(text)
    return text
