"""A subclass takes the place of a part of the reference MS."""

from pytest_gsmconf.codec.lapdm import FrameType, decode_frame
from pytest_gsmconf.radio.datalink import DataLink
from tests.verdicts.items import run, told, whole_items
from tests.verdicts.variants import Variant

CASE = "26.8.1.2.4.2"


def result_with(*parts):
    variant = Variant(parts)
    return run(whole_items(variant.profile, CASE)[0], variant.profile, variant.device)


def test_a_fault_can_replace_lapdm():
    class DropsConnect(DataLink):
        def receive(self, block):
            if block[3:5] != bytes.fromhex("83 07"):
                super().receive(block)

    assert result_with().verdict == "pass"
    result = result_with(DropsConnect)
    assert (result.verdict, result.step) == ("fail", "2"), told(result)


def test_the_replaced_lapdm_is_only_that_of_the_ms():
    sides = set()

    class Watching(DataLink):
        def next_frame(self):
            block = super().next_frame()
            if block and (frame := decode_frame(block)).type is FrameType.I:
                sides.add(frame.cr)
            return block

    assert result_with(Watching).verdict == "pass"
    assert sides == {0}  # the C/R bit of a command from the MS (TS 44.006 3.3.2)
