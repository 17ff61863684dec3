"""The commands that code actions and code lenses carry, and that the user can give."""

from __future__ import annotations

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from consequent_server.lsp import extensions
from consequent_server.lsp.closed_files import ClosedFiles
from consequent_server.lsp.features.checking import check_again
from consequent_server.lsp.features.code_actions import apply_fix
from consequent_server.lsp.features.goal import goal_at
from consequent_server.lsp.features.show_run import show_run
from consequent_server.lsp.session import Session


async def execute_command(
    session: Session, closed_files: ClosedFiles, params: types.ExecuteCommandParams
) -> extensions.GoalResult | None:
    match params.command, params.arguments:
        case extensions.SHOW_RUN, [str(uri), str(key)]:
            await show_run(session, uri, key)
        case extensions.APPLY_EDIT, [str(uri), int(version), dict(edit)]:
            await apply_fix(session, uri, version, edit)
        case extensions.CHECK_AGAIN | extensions.CHECK_LONGER, [str(uri), dict(position)]:
            at = session.connection.read(position, types.Position)
            is_longer = params.command == extensions.CHECK_LONGER
            session.spawn(check_again(session, uri, at, larger_budget=is_longer))
        case extensions.GOAL_AT, [str(uri), dict(position)]:
            return await goal_at(session, uri, session.connection.read(position, types.Position))
        case extensions.CHECK_WORKSPACE, _:
            session.set_waiting(False)
            closed_files.check_all()
        case "", _:
            pass  # a lens that only shows a status
        case _:
            raise JsonRpcInvalidParams(f"no command `{params.command}` takes these arguments")
    return None
