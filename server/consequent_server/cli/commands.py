"""Runs a command, and turns each way of failing into a message and a status.

Each subcommand imports only what it needs, to start quickly.
"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence

from consequent.workspace.settings import SettingsError
from consequent_server.cli.arguments import UsageError, parse
from consequent_server.cli.terminal import complain

_PIPE_CLOSED = 141  # what a shell reports for a process that SIGPIPE ended


def run(argv: Sequence[str] | None) -> int:
    try:
        return _dispatch(parse(argv))
    except (UsageError, SettingsError) as error:
        complain(str(error))
    except OSError as error:
        # Or Python would try the output again as it exits, and print that failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        complain(str(error))
    except Exception as error:
        if os.environ.get("CONSEQUENT_DEBUG"):
            raise
        complain(
            f"internal error ({type(error).__name__}: {error}); "
            "set CONSEQUENT_DEBUG=1 to see where, and please report it"
        )
    return 2


def _dispatch(arguments: argparse.Namespace) -> int:
    if arguments.command == "serve":
        from consequent_server.lsp.server import serve

        return serve()

    if arguments.command == "cache" and arguments.action == "merge":
        from consequent_server.cli.caching import merge

        return merge(arguments.folders)

    from consequent_server.cli.startup import warm_pool

    with warm_pool() as pool:
        if arguments.command == "check":
            from consequent_server.cli.check import check

            return check(
                arguments.paths, arguments.overrides, pool, tracked_only=arguments.tracked_only
            )

        if arguments.command == "cache":
            from consequent_server.cli.caching import fill

            return fill(arguments.paths, arguments.overrides, pool)

        from consequent_server.cli.explain import explain

        return explain(
            arguments.file,
            arguments.name,
            arguments.overrides,
            pool,
            smt=arguments.smt,
            goals=arguments.goals,
            dump=arguments.dump,
            trace=arguments.trace,
        )
