"""Definition, references, rename, symbols, completion, signature help and semantic tokens."""

from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from consequent_server.lsp.uris import path_of
from tests.fixes.sources import IMPORTS, source

pytestmark = pytest.mark.asyncio(loop_scope="session")

SHAPES = (
    IMPORTS + "object Shapes {\n  /** In *square* units. */\n  def area(w: Int, h: Int) = w\n}\n"
)
USER = "def room(side: Int): Int = Shapes.area(side, side)"


async def both_files(editor):
    return editor.open(SHAPES, "shapes.scala"), await editor.check(USER)


async def test_definition_in_another_file(editor):
    shapes, user = await both_files(editor)
    found = await user.ask(types.TEXT_DOCUMENT_DEFINITION, "ar$0ea")
    assert (found.uri, found.range.start) == (shapes.uri, shapes.at("area"))


async def test_definition_in_the_library(editor):
    user = await editor.check("def few(xs: List[Int]): List[Int] = xs.take(2)")
    found = await user.ask(types.TEXT_DOCUMENT_DEFINITION, "take")
    library = editor.open(Path(path_of(found.uri)).read_text(encoding="utf-8"), uri=found.uri)
    assert library.under(found.range) == "take"
    assert "take" in await library.hover("def $0take(")
    user.replace("take(2)", "take(3)")
    assert await user.verdicts() == {"few": "proved"}
    await library.verdicts()
    assert library.problems == []


async def test_references_and_highlights(editor):
    shapes, user = await both_files(editor)
    for with_definition, uris in ((True, {shapes.uri, user.uri}), (False, {user.uri})):
        context = types.ReferenceContext(with_definition)
        found = await shapes.ask(types.TEXT_DOCUMENT_REFERENCES, "area", context=context)
        assert {location.uri for location in found} == uris
    highlights = await user.ask(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, "side")
    assert [user.under(it.range) for it in highlights] == ["side"] * 3


async def test_rename_across_files(editor):
    shapes, user = await both_files(editor)
    assert user.under(await user.ask(types.TEXT_DOCUMENT_PREPARE_RENAME, "ar$0ea")) == "area"
    editor.apply(await user.ask(types.TEXT_DOCUMENT_RENAME, "area", new_name="size"))
    assert shapes.text == SHAPES.replace("area", "size")
    assert user.text == source(USER.replace("area", "size"))
    with pytest.raises(JsonRpcException, match="not a name"):
        await user.ask(types.TEXT_DOCUMENT_RENAME, "side", new_name="not a name")


async def test_symbols(editor):
    shapes, _ = await both_files(editor)
    (outer,) = await shapes.ask(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    assert (outer.name, [child.name for child in outer.children]) == ("Shapes", ["area"])
    found = await editor.request(types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams("area"))
    assert [(it.name, it.location.uri) for it in found] == [("area", shapes.uri)]


async def test_completion_after_a_dot_in_unfinished_code(editor):
    buffer = await editor.check("def f(xs: List[Int]): Int = {\n  0\n}")
    buffer.replace("  0", "  xs.")
    found = await buffer.ask(types.TEXT_DOCUMENT_COMPLETION, "xs.$0")
    labels = {item.label for item in found.items}
    assert {"head", "isSuffixOf", "length"} <= labels
    assert "xs" not in labels


async def test_signature_help(editor):
    _, user = await both_files(editor)
    found = await user.ask(types.TEXT_DOCUMENT_SIGNATURE_HELP, "side, $0side")
    (signature,) = found.signatures
    start, end = signature.parameters[found.active_parameter].label
    assert signature.label[start:end] == "h: Int"
    assert signature.documentation.value == r"In \*square\* units."


async def test_semantic_tokens(editor):
    buffer = await editor.check("def größe(/* 𝔸 */ n: Int): Int =\n  n")
    data = (await buffer.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL)).data
    legend = editor.capabilities.semantic_tokens_provider.legend
    tokens, line, column = [], 0, 0
    for at in range(0, len(data), 5):
        down, right, length, kind, modifiers = data[at : at + 5]
        line, column = line + down, right if down else column + right
        place = types.Range(types.Position(line, column), types.Position(line, column + length))
        tokens.append((buffer.under(place), legend.token_types[kind], modifiers & 1))
    assert [token for token in tokens if token[0] in ("größe", "n")] == [
        ("größe", "function", 1),
        ("n", "parameter", 1),
        ("n", "parameter", 0),
    ]
