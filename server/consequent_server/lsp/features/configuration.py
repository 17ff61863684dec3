"""Taking the editor's settings, whichever way the client offers them."""

from __future__ import annotations

from typing import Any

from lsprotocol import types

from consequent_server.lsp.publishing import refresh_views
from consequent_server.lsp.session import Session
from consequent_server.lsp.settings import SECTION, concerns_us, read_settings, section_of


def did_change_configuration(session: Session, params: types.DidChangeConfigurationParams) -> None:
    if concerns_us(params.settings):
        _change(session, section_of(params.settings))
    elif session.client.configuration:
        session.spawn(ask_for_settings(session))


async def ask_for_settings(session: Session) -> None:
    question = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
    answers = await session.connection.request(types.WORKSPACE_CONFIGURATION, question)
    if answers and answers[0] is not None:
        _change(session, section_of(answers[0]))


def _change(session: Session, section: dict[str, Any]) -> None:
    before = session.settings
    apply_settings(session, section)
    after = session.settings
    if after.complaints != before.complaints:
        show_complaints(session)
    if after.dim_unneeded != before.dim_unneeded:
        session.changed()
    if (after.inlay_hints, after.code_lens) != (before.inlay_hints, before.code_lens):
        session.spawn(refresh_views(session))


def apply_settings(session: Session, section: dict[str, Any]) -> None:
    before, after = session.settings, read_settings(session.initial_settings | section)
    session.settings = after
    if not after.check_on_save:
        session.set_waiting(False)
    if (after.overrides, after.defaults) != (before.overrides, before.defaults):
        session.workspace.configure(after.overrides, after.defaults)
        session.changed()


def show_complaints(session: Session) -> None:
    for complaint in session.settings.complaints:
        session.show_message(types.MessageType.Warning, f"Setting ignored: {complaint}")
