"""What the client says it can do. Whatever it leaves out, it cannot."""

from __future__ import annotations

from typing import Any

from lsprotocol import types
from pygls.capabilities import ServerCapabilitiesBuilder

from consequent.records import record
from consequent.syntax.lines import Encoding


@record
class Client:
    encoding: Encoding
    related_information: bool
    dims: bool  # what a diagnostic tags as unnecessary
    markdown_hover: bool
    markdown_completion: bool
    markdown_signature: bool
    parameter_offsets: bool
    action_literals: bool
    versioned_edits: bool
    apply_edit: bool
    prepare_rename: bool
    symbol_tree: bool
    symbol_kinds: frozenset[int]
    completion_kinds: frozenset[int]
    configuration: bool
    register_configuration: bool
    register_watchers: bool
    refresh_lenses: bool
    refresh_hints: bool
    refresh_tokens: bool
    progress: bool
    show_document: bool
    status: bool
    run_view: bool
    diagnostics_in_hover: bool


def read_client(capabilities: types.ClientCapabilities) -> Client:
    def value(path: str) -> Any:
        found: Any = capabilities
        for name in path.split("."):
            found = found.get(name) if isinstance(found, dict) else getattr(found, name, None)
        return found

    def has(path: str) -> bool:
        return bool(value(path))

    def markdown(path: str) -> bool:
        return types.MarkupKind.Markdown in (value(path) or ())

    def kinds(path: str) -> frozenset[int]:
        # Every client knows the 18 kinds of the protocol's first version.
        return frozenset((*range(1, 19), *(value(path) or ())))

    signature = "text_document.signature_help.signature_information"
    return Client(
        encoding=Encoding(ServerCapabilitiesBuilder.choose_position_encoding(capabilities)),
        related_information=has("text_document.publish_diagnostics.related_information"),
        dims=types.DiagnosticTag.Unnecessary
        in (value("text_document.publish_diagnostics.tag_support.value_set") or ()),
        markdown_hover=markdown("text_document.hover.content_format"),
        markdown_completion=markdown(
            "text_document.completion.completion_item.documentation_format"
        ),
        markdown_signature=markdown(f"{signature}.documentation_format"),
        parameter_offsets=has(f"{signature}.parameter_information.label_offset_support"),
        action_literals=has("text_document.code_action.code_action_literal_support"),
        versioned_edits=has("workspace.workspace_edit.document_changes"),
        apply_edit=has("workspace.apply_edit"),
        prepare_rename=has("text_document.rename.prepare_support"),
        symbol_tree=has("text_document.document_symbol.hierarchical_document_symbol_support"),
        symbol_kinds=kinds("text_document.document_symbol.symbol_kind.value_set"),
        completion_kinds=kinds("text_document.completion.completion_item_kind.value_set"),
        configuration=has("workspace.configuration"),
        register_configuration=has("workspace.did_change_configuration.dynamic_registration"),
        register_watchers=has("workspace.did_change_watched_files.dynamic_registration"),
        refresh_lenses=has("workspace.code_lens.refresh_support"),
        refresh_hints=has("workspace.inlay_hint.refresh_support"),
        refresh_tokens=has("workspace.semantic_tokens.refresh_support"),
        progress=has("window.work_done_progress"),
        show_document=has("window.show_document.support"),
        status=has("experimental.consequentStatus"),
        run_view=has("experimental.consequentRunView"),
        diagnostics_in_hover=has("experimental.consequentDiagnosticsInHover"),
    )
