"""Starting and ending a session, and what the server says it can do."""

from __future__ import annotations

from lsprotocol import types

import consequent
from consequent_server.lsp import extensions
from consequent_server.lsp.client import Client, read_client
from consequent_server.lsp.closed_files import ClosedFiles
from consequent_server.lsp.connection import Connection
from consequent_server.lsp.features import configuration, disk
from consequent_server.lsp.features.semantic_tokens import LEGEND
from consequent_server.lsp.parent import watch_process
from consequent_server.lsp.progress import ProgressBar
from consequent_server.lsp.publishing import Publisher
from consequent_server.lsp.session import Session
from consequent_server.lsp.settings import SECTION, section_of
from consequent_server.lsp.unneeded import UnneededSearch
from consequent_server.lsp.uris import uri_of


def start_session(
    connection: Connection, params: types.InitializeParams
) -> tuple[Session, ClosedFiles]:
    client = read_client(params.capabilities)
    session = Session(connection, client, section_of(params.initialization_options))
    publisher = Publisher(session)
    closed_files = ClosedFiles(session, publisher)
    session.listeners.append(publisher.reports_changed)
    session.change_listeners.append(closed_files.changed)
    unneeded = UnneededSearch(session)
    session.unneeded = unneeded.found
    session.change_listeners.append(unneeded.changed)
    if client.progress:
        session.listeners.append(ProgressBar(session).reports_changed)
    configuration.apply_settings(session, {})
    session.workspace.start_workers()
    disk.add_folders(session, _folders(params))
    if params.process_id is not None:
        session.spawn(watch_process(params.process_id, connection.ended.set))
    return session, closed_files


def _folders(params: types.InitializeParams) -> list[str]:
    if params.workspace_folders:
        return [folder.uri for folder in params.workspace_folders]
    root = params.root_uri or (params.root_path and uri_of(params.root_path))
    return [root] if root else []


def introduction(client: Client) -> types.InitializeResult:
    capabilities = types.ServerCapabilities(
        position_encoding=client.encoding.value,
        text_document_sync=types.TextDocumentSyncOptions(
            open_close=True, change=types.TextDocumentSyncKind.Incremental, save=True
        ),
        hover_provider=True,
        code_action_provider=(
            types.CodeActionOptions([types.CodeActionKind.QuickFix])
            if client.action_literals
            else True
        ),
        code_lens_provider=types.CodeLensOptions(),
        inlay_hint_provider=True,
        execute_command_provider=types.ExecuteCommandOptions(extensions.COMMANDS),
        definition_provider=True,
        references_provider=types.ReferenceOptions(work_done_progress=True),
        document_highlight_provider=True,
        rename_provider=types.RenameOptions(prepare_provider=True, work_done_progress=True)
        if client.prepare_rename
        else True,
        document_symbol_provider=True,
        workspace_symbol_provider=types.WorkspaceSymbolOptions(work_done_progress=True),
        completion_provider=types.CompletionOptions(trigger_characters=["."]),
        signature_help_provider=types.SignatureHelpOptions(trigger_characters=["(", ","]),
        semantic_tokens_provider=types.SemanticTokensOptions(LEGEND, full=True),
        workspace=types.WorkspaceOptions(
            types.WorkspaceFoldersServerCapabilities(supported=True, change_notifications=True)
        ),
    )
    return types.InitializeResult(
        capabilities, types.ServerInfo("consequent", consequent.__version__)
    )


def initialized(session: Session, _params: types.InitializedParams) -> None:
    configuration.show_complaints(session)
    if session.client.configuration:
        session.spawn(configuration.ask_for_settings(session))
    if session.client.register_configuration:
        options = types.DidChangeConfigurationRegistrationOptions(SECTION)
        _register(session, types.WORKSPACE_DID_CHANGE_CONFIGURATION, options)
    if session.client.register_watchers:
        _register(session, types.WORKSPACE_DID_CHANGE_WATCHED_FILES, disk.WATCHED)


def _register(session: Session, method: str, options: object) -> None:
    params = types.RegistrationParams([types.Registration(method, method, options)])
    session.spawn(session.connection.request(types.CLIENT_REGISTER_CAPABILITY, params))


def shutdown(session: Session, _params: None) -> None:
    session.close()
