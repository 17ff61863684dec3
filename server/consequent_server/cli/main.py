"""The entry point of the `consequent` command."""

from collections.abc import Sequence

_INTERRUPTED = 130  # what a shell reports for a process that SIGINT ended


def main(argv: Sequence[str] | None = None) -> int:
    try:
        # Imported here, so that Ctrl-C is quiet during the imports too.
        from consequent_server.cli.commands import run

        return run(argv)
    except KeyboardInterrupt:
        return _INTERRUPTED
