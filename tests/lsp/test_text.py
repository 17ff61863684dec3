"""The parts of text handling that need no server."""

import io
import random
import re

import pytest
from lsprotocol import types

from consequent.syntax.lines import Encoding, LineIndex
from consequent.workspace.page import Bullets, Heading, Listing, Paragraph
from consequent_server.lsp.document import Document
from consequent_server.lsp.markup import documentation, render
from consequent_server.lsp.settings import read_settings, section_of
from consequent_server.lsp.stdio import read_frames
from consequent_server.lsp.uris import path_of, uri_of

PIECES = ["a", "é", "𝔸", "\n", "\r\n", "\r", "\f", "\x85", "\u2028", "  "]
CODECS = {
    Encoding.UTF8: ("utf-8", 1),
    Encoding.UTF16: ("utf-16-le", 2),
    Encoding.CODE_POINTS: ("utf-32-le", 4),
}


@pytest.mark.parametrize("encoding", Encoding)
def test_changes_agree_with_editing_a_string(encoding):
    chance, (codec, unit) = random.Random(7), CODECS[encoding]

    def position(text, offset):
        *above, line = re.split(r"\r\n|\r|\n", text[:offset])
        return types.Position(len(above), len(line.encode(codec)) // unit)

    for _ in range(300):
        text = "".join(chance.choices(PIECES, k=chance.randrange(30)))
        document, changes = Document("untitled:1", "untitled:1", 1, LineIndex(text)), []
        for _ in range(chance.randint(1, 4)):
            places = [at for at in range(len(text) + 1) if text[max(at - 1, 0) : at + 1] != "\r\n"]
            start, end = sorted(chance.choices(places or [0], k=2))
            new = "".join(chance.choices(PIECES, k=chance.randrange(3)))
            place = types.Range(position(text, start), position(text, end))
            changes.append(types.TextDocumentContentChangePartial(place, new))
            text = text[:start] + new + text[end:]
        assert document.edited(changes, 2, encoding).text == text


def test_a_change_past_the_end_appends():
    document = Document("untitled:1", "untitled:1", 1, LineIndex("ab\ncd"))
    beyond = types.Range(types.Position(9, 9), types.Position(9, 9))
    change = types.TextDocumentContentChangePartial(beyond, "!")
    assert document.edited([change], 2, Encoding.UTF16).text == "ab\ncd!"


def test_all_spellings_of_a_uri_give_one_path(tmp_path):
    path = tmp_path / "é #?;%+[x].scala"
    uri = uri_of(str(path))
    spellings = [
        uri,
        re.sub(r"%..", lambda escape: escape[0].lower(), uri),
        uri.replace("%C3%A9", "é").replace("%2B", "+").replace("%3B", ";"),
        uri.replace("file://", "file://localhost"),
        uri.replace("file://", "file:"),
    ]
    assert {path_of(spelling) for spelling in spellings} == {str(path)}


def test_frames_survive_other_headers_and_a_cut():
    stream = b"noise\r\ncontent-length:2\r\nContent-Type: x\r\n\r\n{}Content-Length: 9\r\n\r\n[1"
    assert list(read_frames(io.BytesIO(stream))) == [b"{}"]


def test_a_wrong_setting_is_named_and_the_others_hold():
    given = {"timeout": "soon", "overflowChecks": False, "jobs": None, "codeLens": 3, "path": "x"}
    settings = read_settings(section_of({"consequent": given}))
    assert (settings.defaults.timeout, settings.defaults.overflow_checks) == (None, False)
    assert settings.code_lens
    named = [complaint.split()[0] for complaint in settings.complaints]
    assert named == ["`consequent.timeout`", "`consequent.codeLens`"]


@pytest.mark.parametrize(
    ("block", "markdown"),
    [
        (Paragraph("a * b <i> [x](y) &amp;"), r"a \* b \<i> \[x\](y) \&amp;"),
        (Paragraph("`a * b` is x_y or _z_, < 3"), r"`a * b` is x_y or \_z\_, < 3"),
        (Paragraph("# one\n\n- two"), r"\# one  - two"),
        (Paragraph("1. first"), r"1\. first"),
        (Paragraph("an odd ` tick"), r"an odd \` tick"),
        (Paragraph("see x://y"), r"see x\://y"),
        (Bullets(("> a",)), r"- \> a"),
        (Heading(1, "`**`: ![a]"), r"### `**`: !\[a\]"),
        (Listing('"```"', "scala"), '````scala\n"```"\n````'),
    ],
)
def test_a_users_text_stays_text(block, markdown):
    assert render((block,), markdown=True).value == markdown


def test_scaladoc_keeps_its_paragraphs_and_code():
    assert documentation("Adds\none.\n@param n a number\n{{{\ninc(1)\n}}}") == (
        Paragraph("Adds one."),
        Paragraph("@param n a number"),
        Listing("inc(1)", "scala"),
    )
