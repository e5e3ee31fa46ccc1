"""Messages and elements behave as frozen dataclasses do."""

import copy
import inspect
import pickle
from dataclasses import FrozenInstanceError, replace

import pytest

from pytest_gsmconf.codec import cc, encode
from pytest_gsmconf.codec.common import Classmark1, LocationArea

AREA = LocationArea("001", "01", 1)


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: LocationArea("001", "01"), "LocationArea needs lac"),
        (lambda: LocationArea("001", "01", 1, 2), "a value too many"),
        (lambda: LocationArea("001", "01", 1, lac=2), "given twice"),
        (lambda: LocationArea("001", "01", lag=1), "LocationArea has no lag"),
        (lambda: cc.Release(1), "a value too many"),
        (lambda: cc.Disconnect(), "Disconnect needs cause"),
        (lambda: cc.Disconnect(caus=16), "did you mean cause"),
    ],
)
def test_wrong_arguments_are_named(make, said):
    with pytest.raises(TypeError, match=said):
        make()


def test_it_is_frozen_and_copied_whole():
    with pytest.raises(FrozenInstanceError):
        AREA.lac = 2
    with pytest.raises(FrozenInstanceError):
        del AREA.lac
    assert replace(AREA, lac=2) == LocationArea(lac=2, mnc="01", mcc="001") != AREA
    assert {AREA} == {copy.deepcopy(AREA), pickle.loads(pickle.dumps(AREA))}
    assert repr(AREA) == "LocationArea(mcc='001', mnc='01', lac=1)"
    assert str(inspect.signature(LocationArea)) == "(mcc, mnc, lac)"


def test_messages_of_two_kinds_differ_and_spare_bits_are_sent_but_not_compared():
    assert cc.StatusEnquiry() != cc.ConnectAcknowledge()
    assert encode(cc.StatusEnquiry(ti=1)) != encode(cc.StatusEnquiry())
    plain, spoilt = Classmark1(), Classmark1(spare_8=1)
    assert plain == spoilt
    assert plain.encode()[0] | 0x80 == spoilt.encode()[0] != plain.encode()[0]
