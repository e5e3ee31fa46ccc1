"""The OML procedures that put a BTS on the air (TS 52.021 6.2 to 6.8)."""

from ipaddress import IPv4Address

from ...mmi import BenchError
from ..interface import Refused
from . import ipa
from .bts import OML_SECONDS, Bts
from .carriers import Carriers
from .clock import await_process
from .oml import BTS, SITE_MANAGER, TRX_MODEL, Attribute, ManagedObject, Message, ObjectClass, Type

_LOCKED, _UNLOCKED = b"\x01", b"\x02"
_ENABLED = b"\x02"
_OFF_LINE = b"\x03"
# In SACCH blocks: longer than an MS is away when an assignment or a handover fails (9.4.14).
_RADIO_LINK_TIMEOUT = bytes([1, 16])


def bring_up(bts: Bts, carriers: Carriers, reduction: int, connect_seconds: float) -> None:
    bts.ask_software()
    bts.manage(Message(Type.OPSTART, SITE_MANAGER))
    attributes: dict[int, bytes] = {
        Attribute.BCCH_ARFCN: carriers.arfcns[0].to_bytes(2),
        Attribute.BSIC: bytes([carriers.bsic]),
        Attribute.CONNECTION_FAILURE_CRITERION: _RADIO_LINK_TIMEOUT,
    }
    bts.manage(Message(Type.SET_BTS_ATTRIBUTES, BTS, attributes))
    _start(bts, BTS)
    trxs = range(len(carriers.arfcns))
    for trx in trxs:
        _await_state(bts, _radio(trx), Attribute.AVAILABILITY_STATUS, _OFF_LINE)
        bts.manage(_radio_attributes(carriers, trx, reduction))
    for trx in trxs:
        _start(bts, _radio(trx))
        _connect_rsl(bts, trx, connect_seconds)
    channels = [
        _channel_attributes(carriers, trx, timeslot) for trx in trxs for timeslot in range(8)
    ]
    for request in channels:
        _await_state(bts, request.target, Attribute.AVAILABILITY_STATUS, _OFF_LINE)
        bts.manage(request)
        _start(bts, request.target)
    for request in channels:
        _await_state(bts, request.target, Attribute.OPERATIONAL_STATE, _ENABLED)


def reduce_power(bts: Bts, carriers: Carriers, reduction: int) -> None:
    """Once the carrier runs, old versions obey without an ACK.

    Recent ones send a NACK and yet keep the value, which osmo-bts-trx applies when it is unlocked.
    A lock takes effect only after a step of the power ramp, so the carrier stays on.
    """
    for trx in range(len(carriers.arfcns)):
        try:
            bts.manage(_radio_attributes(carriers, trx, reduction), answered=False)
        except Refused:
            if bts.software.model != TRX_MODEL:
                raise Refused(f"{bts} cannot change its level while it is on the air") from None
            for state in (_LOCKED, _UNLOCKED):
                _change_state(bts, _radio(trx), state)


def revive_ccch(bts: Bts, carriers: Carriers) -> None:
    bts.manage(_channel_attributes(carriers, 0, 0), answered=False)


def _radio(trx: int) -> ManagedObject:
    return ManagedObject(ObjectClass.RADIO_CARRIER, trx=trx)


def _radio_attributes(carriers: Carriers, trx: int, reduction: int) -> Message:
    attributes: dict[int, bytes] = {
        Attribute.RF_MAX_POWER_REDUCTION: bytes([reduction]),
        Attribute.ARFCN_LIST: carriers.arfcns[trx].to_bytes(2),
    }
    return Message(Type.SET_RADIO_CARRIER_ATTRIBUTES, _radio(trx), attributes)


def _channel_attributes(carriers: Carriers, trx: int, timeslot: int) -> Message:
    target = ManagedObject(ObjectClass.CHANNEL, trx=trx, timeslot=timeslot)
    combination = bytes([carriers.combinations(trx)[timeslot]])
    return Message(
        Type.SET_CHANNEL_ATTRIBUTES, target, {Attribute.CHANNEL_COMBINATION: combination}
    )


def _start(bts: Bts, target: ManagedObject) -> None:
    bts.manage(Message(Type.OPSTART, target))
    _change_state(bts, target, _UNLOCKED)


def _change_state(bts: Bts, target: ManagedObject, state: bytes) -> None:
    attributes: dict[int, bytes] = {Attribute.ADMINISTRATIVE_STATE: state}
    bts.manage(Message(Type.CHANGE_ADMINISTRATIVE_STATE, target, attributes))


def _await_state(bts: Bts, target: ManagedObject, attribute: Attribute, value: bytes) -> None:
    """A SW ACTIVATED REPORT may never come, so the state is what counts."""
    what = f"report that {target} is {'off line' if value == _OFF_LINE else 'enabled'}"
    bts.wait(lambda: bts.states.get(target, {}).get(attribute) == value, OML_SECONDS, what)


def _connect_rsl(bts: Bts, trx: int, seconds: float) -> None:
    """Recent versions refuse to start a baseband transceiver that has no RSL address."""
    assert bts.oml
    target = ManagedObject(ObjectClass.BASEBAND_TRANSCEIVER, trx=trx)
    attributes: dict[int, bytes] = {
        Attribute.STREAM_ID: bytes([ipa.Stream.RSL]),
        Attribute.DESTINATION_ADDRESS: IPv4Address(bts.oml.connection.bsc[0]).packed,
        Attribute.DESTINATION_PORT: ipa.RSL_PORT.to_bytes(2),
    }
    bts.manage(Message(Type.RSL_CONNECT, target, attributes))
    _start(bts, target)
    if not await_process(bts.clock, lambda: trx in bts.rsl, seconds):
        raise BenchError(f"{bts} did not connect the RSL of TRX {trx} within {seconds:g} s")
