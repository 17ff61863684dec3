import pytest

from consequent.workspace.frames import Decoder, Encoder
from tests.ir.programs import Compiled


class Link:
    """An encoder and its decoder."""

    def __init__(self):
        self.encoder, self.decoder, self.sizes = Encoder(), Decoder(), []

    def send(self, message):
        frame = self.encoder.encode(message)
        self.sizes.append(len(frame))
        return self.decoder.decode(frame[8:])


def test_a_definition_travels_once():
    terms = " + ".join(f"x * {n}" for n in range(60))
    program = Compiled(f"""
        def large(x: BigInt) = {terms}
        def a(x: BigInt) = {{ large(x) > 0 }}.holds
        def b(x: BigInt) = {{ large(x) < 0 }}.holds
    """)
    link, sent = Link(), [program.obligations(name)[0] for name in "ab"]
    first, second = received = [link.send(it) for it in sent]
    assert received == sent
    assert first.program.functions["large"] is second.program.functions["large"]
    assert link.sizes[1] < link.sizes[0] / 5


def test_the_memo_starts_afresh_after_a_failure_and_when_it_is_large():
    link, shared = Link(), ("shared", 1)
    first = link.send(shared)
    with pytest.raises(Exception, match="pickle"):
        link.send([("half", "written"), lambda: None])
    second = link.send(shared)
    assert (second == first, second is first, link.send(shared) is second) == (True, False, True)
    for number in range(20):
        assert link.send(f"{number}" * 100_000) == f"{number}" * 100_000
    third = link.send(shared)
    assert (third == shared, third is second) == (True, False)
