"""An editor for tests: a pytest-lsp client, and buffers that it keeps in step with the server."""

import asyncio
import re
import sysconfig
from contextlib import asynccontextmanager
from pathlib import Path

from lsprotocol import converters, types
from pygls.protocol import JsonRPCNotification, JsonRPCResponseMessage
from pytest_lsp import LanguageClient, client_capabilities
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES

from tests.fixes.sources import source

SERVE = [str(Path(sysconfig.get_path("scripts"), "consequent")), "serve"]
TIMEOUT = 60

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def neovim(encoding="utf-8", **experimental):
    capabilities = client_capabilities("neovim@v0.11.0")
    capabilities.general.position_encodings = [encoding]
    capabilities.text_document.publish_diagnostics.related_information = True
    capabilities.text_document.publish_diagnostics.tag_support = None  # so nothing is dimmed later
    capabilities.experimental = {"consequentStatus": True, **experimental}
    return capabilities


def _plain_json_for_extensions():
    converter = converters.get_converter()
    for message in (JsonRPCNotification, JsonRPCResponseMessage):
        converter.register_structure_hook(message, lambda data, kind: kind(**data))
    return converter


class Editor:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.client = LanguageClient(converter_factory=_plain_json_for_extensions)
        self.log = []  # the method and the parameters of all that the server sent unasked
        self.buffers = []
        self._news = asyncio.Event()
        for method in (
            *DEFAULT_CLIENT_FEATURES,
            types.CLIENT_REGISTER_CAPABILITY,
            types.WORKSPACE_CODE_LENS_REFRESH,
            types.WORKSPACE_INLAY_HINT_REFRESH,
            types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
            types.WORKSPACE_APPLY_EDIT,
            "consequent/status",
            "consequent/run",
        ):
            self.client.feature(method)(self._recorder(method))

    def _recorder(self, method):
        def record(params):
            self.log.append((method, params))
            self._news.set()
            if method == types.WORKSPACE_APPLY_EDIT:
                self.apply(params.edit)
                return types.ApplyWorkspaceEditResult(applied=True)
            default = DEFAULT_CLIENT_FEATURES.get(method)
            return default and default(self.client, params)

        return record

    def received(self, method):
        return [params for name, params in self.log if name == method]

    async def until(self, condition):
        async with asyncio.timeout(TIMEOUT):
            while not (result := condition()):
                self._news.clear()
                await self._news.wait()
        return result

    async def request(self, method, params=None):
        answer = self.client.protocol.send_request_async(method, params)
        return await asyncio.wait_for(answer, TIMEOUT)

    def notify(self, method, params):
        self.client.protocol.notify(method, params)

    async def statistics(self):
        return await self.request("consequent/statistics")

    async def execute(self, command):
        params = types.ExecuteCommandParams(command.command, command.arguments)
        return await self.request(types.WORKSPACE_EXECUTE_COMMAND, params)

    def configure(self, **settings):
        params = types.DidChangeConfigurationParams({"consequent": settings})
        self.notify(types.WORKSPACE_DID_CHANGE_CONFIGURATION, params)

    def open(self, text, name="test.scala", *, uri=None):
        self.buffers.append(Buffer(self, uri or (self.folder / name).as_uri(), text))
        return self.buffers[-1]

    async def check(self, *members):
        """Opens a spec file with these members, and waits for its verdicts."""
        buffer = self.open(source(*members))
        await buffer.verdicts()
        return buffer

    def apply(self, edit):
        by_uri = edit.changes or {it.text_document.uri: it.edits for it in edit.document_changes}
        for uri, edits in by_uri.items():
            (buffer,) = (buffer for buffer in self.buffers if buffer.uri == uri)
            buffer.change(*((it.range, it.new_text) for it in sorted(edits, key=_start)[::-1]))


def _start(edit):
    return edit.range.start


@asynccontextmanager
async def running(folder, capabilities=None, *, options=None, configuration=None, command=SERVE):
    editor = Editor(folder)
    editor.client.set_configuration(configuration, section="consequent")
    await editor.client.start_io(*command)
    try:
        params = types.InitializeParams(
            capabilities=capabilities or neovim(),
            root_uri=editor.folder.as_uri(),
            initialization_options=options,
        )
        result = await asyncio.wait_for(editor.client.initialize_session(params), TIMEOUT)
        editor.capabilities = result.capabilities
        yield editor
    finally:
        await asyncio.wait_for(editor.client.shutdown_session(), TIMEOUT)
        await editor.client.stop()


class Buffer:
    """It counts positions by itself, so that it can catch the server's mistakes."""

    def __init__(self, editor, uri, text):
        self.editor, self.uri, self.text, self.version = editor, uri, text, 1
        self.id = types.TextDocumentIdentifier(uri)
        self._codec, self._unit = _CODECS[editor.capabilities.position_encoding]
        self._opened_at = len(editor.log)
        item = types.TextDocumentItem(uri, "scala", self.version, text)
        editor.notify(types.TEXT_DOCUMENT_DID_OPEN, types.DidOpenTextDocumentParams(item))

    def close(self):
        self.editor.buffers.remove(self)
        self.editor.notify(types.TEXT_DOCUMENT_DID_CLOSE, types.DidCloseTextDocumentParams(self.id))

    def position(self, offset):
        *above, line = re.split(r"\r\n|\r|\n", self.text[:offset])
        return types.Position(len(above), len(line.encode(self._codec)) // self._unit)

    def offset(self, position):
        start = [0, *(it.end() for it in re.finditer(r"\r\n|\r|\n", self.text))][position.line]
        before = self.text[start:].encode(self._codec)[: position.character * self._unit]
        return start + len(before.decode(self._codec))

    def at(self, context):
        """The position of `$0` in a piece of the text, or else that of its start."""
        found = self.text.index(context.replace("$0", ""))
        return self.position(found + max(context.find("$0"), 0))

    def under(self, range_):
        if isinstance(range_, dict):
            range_ = types.Range(*(types.Position(**range_[end]) for end in ("start", "end")))
        return self.text[self.offset(range_.start) : self.offset(range_.end)]

    def change(self, *edits):
        """Each a range and its new text, in the text that the one before leaves."""
        for range_, new in edits:
            start, end = self.offset(range_.start), self.offset(range_.end)
            self.text = self.text[:start] + new + self.text[end:]
        self._send([types.TextDocumentContentChangePartial(*edit) for edit in edits])

    def splice(self, start, end, new):
        self.change((types.Range(self.position(start), self.position(end)), new))

    def replace(self, old, new):
        start = self.text.index(old)
        self.splice(start, start + len(old), new)

    def rewrite(self, text):
        self.text = text
        self._send([types.TextDocumentContentChangeWholeDocument(text)])

    def _send(self, changes):
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        params = types.DidChangeTextDocumentParams(document, changes)
        self.editor.notify(types.TEXT_DOCUMENT_DID_CHANGE, params)

    def _received(self, method):
        return [params for name, params in self.editor.log[self._opened_at :] if name == method]

    @property
    def publications(self):
        sent = self._received(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        return [params for params in sent if params.uri == self.uri]

    @property
    def diagnostics(self):
        return self.publications[-1].diagnostics

    @property
    def problems(self):
        return [(item.code, self.under(item.range)) for item in self.diagnostics]

    @property
    def status(self):
        sent = (it for it in reversed(self._received("consequent/status")) if it["uri"] == self.uri)
        return next((it for it in sent if it["version"] == self.version), None)

    def verdicts_so_far(self):
        return {it["name"]: it["verdict"] for it in (self.status or {}).get("declarations", ())}

    async def verdicts(self):
        def finished():
            declarations = (self.status or {}).get("declarations", ())
            return self.status and all(it["verdict"] != "running" for it in declarations)

        await self.editor.until(finished)
        return self.verdicts_so_far()

    async def becomes(self, **verdicts):
        """For changes that come from elsewhere, and leave the version as it is."""
        await self.editor.until(lambda: verdicts.items() <= self.verdicts_so_far().items())
        await self.verdicts()

    async def ask(self, method, cursor=None, **more):
        if cursor is not None:
            more["position"] = self.at(cursor)
        params = types.METHOD_TO_TYPES[method][2](text_document=self.id, **more)
        return await self.editor.request(method, params)

    async def hover(self, context):
        answer = await self.ask(types.TEXT_DOCUMENT_HOVER, context)
        return answer and answer.contents.value

    async def actions(self, context, only=None):
        place = types.Range(self.at(context), self.at(context))
        params = types.CodeActionParams(self.id, place, types.CodeActionContext([], only))
        found = await self.editor.request(types.TEXT_DOCUMENT_CODE_ACTION, params)
        return {action.title: action for action in found or ()}
