"""Encodings, lines, and what counts as a spec file."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from consequent.syntax.decoding import DecodingError, decode
from consequent.syntax.lines import Encoding, LineIndex
from consequent.syntax.spec_files import is_spec_file


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", ["def f = 1", "// 長さ一 😀\r\ndef größe = 1\r", "長さ\n" * 3000])
def test_unicode_encodings_give_the_same_text(text, encoding, mark):
    assert decode((mark + text).encode(encoding)) == text


@pytest.mark.parametrize(
    ("data", "line", "column", "cause"),
    [
        (
            "a\r\nb\r// é".encode("cp1252"),
            3,
            4,
            "0xE9 is not UTF-8: the file seems to be in a legacy",
        ),
        (b"\xca\xfe\xba\xbe\x00\x00\x00\x41", 1, 1, "binary file"),
        (b"import leon.lang._ // \x00\n}\n", 1, 23, "binary file"),
        (b"a\nb\x00\x00\x01", 2, 2, "binary file"),
        ("a\nbc".encode("utf-16")[:-1], 2, 2, "is damaged or cut short"),
    ],
)
def test_undecodable_files_say_where_and_why(data, line, column, cause):
    with pytest.raises(DecodingError, match=cause) as raised:
        decode(data)
    assert (raised.value.line, raised.value.column) == (line, column)


def test_columns_in_each_encoding():
    index = LineIndex("a\r\nb\rc\u2028\x0c\né😀x")
    offset = index.text.index("x")
    assert index.line_count == 4
    assert [index.position(offset, encoding) for encoding in Encoding] == [(3, 6), (3, 3), (3, 2)]
    assert index.line_text(0) == "a"


def test_positions_out_of_range_are_clamped():
    index = LineIndex("😀b\r\nc")
    assert index.offset(0, 99) == 2
    assert index.offset(9, 0) == len(index.text)
    assert index.offset(0, 1, Encoding.UTF16) == 0
    assert index.position(3) == (0, 2)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.sampled_from(["a", "é", "長", "😀", "\n", "\r", "\r\n"])).map("".join))
def test_offsets_survive_the_round_trip(text):
    index = LineIndex(text)
    for offset in range(len(text) + 1):
        if text[offset - 1 : offset + 1] != "\r\n":
            for encoding in Encoding:
                assert index.offset(*index.position(offset, encoding), encoding) == offset


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("import stainless.lang._", True),
        ("package a\robject B { import leon.lang.* }", True),
        ("import scala.util.{a, b}, _root_.consequent._", True),
        ("import /* c */ stainless\n  .lang._", True),
        ("import stainless.{lang => l}", True),
        ("// import stainless.lang._", False),
        ("/* /* */\nimport stainless.lang._ */", False),
        ('val s = """\nimport leon.lang._"""', False),
        ("import stainlessSteel._", False),
        ("import my.stainless.lang._", False),
    ],
)
def test_spec_files_are_known_by_their_imports(text, expected):
    assert is_spec_file("A.scala", text) is expected


def test_spec_files_are_known_by_their_names():
    assert is_spec_file("dir/A.spec.scala", "")
    assert not is_spec_file("Aspec.scala", "")


def test_an_edited_index_is_that_of_the_new_text():
    random = Random(0)
    for _ in range(2000):
        old = "".join(random.choices("a\r\n", k=random.randrange(9)))
        start, end = sorted(random.choices(range(len(old) + 1), k=2))
        new = old[:start] + "".join(random.choices("a\r\n", k=random.randrange(4))) + old[end:]
        assert vars(LineIndex(old).edited(new)) == vars(LineIndex(new)), (old, new)
