"""The RSL messages that the BSC sends (TS 48.058 clause 8)."""

from dataclasses import replace
from ipaddress import IPv4Address

from ...codec.rest_octets import GroupCallInformation
from ...codec.rr_elements import ChannelMode, ChannelType, MultiRateConfiguration
from ...radio.links import MAIN_LINK, LinkId
from ...radio.primitives import BCCH, CCCH, Cipher
from ..interface import Activation, Refused
from .capture import Endpoint
from .frames import initial_index, payload_type
from .rsl import Element, Message, Type, encode_link

# 9.3.3. With the type "immediate assignment", recent versions hide a SABM without information.
_ASSIGNMENT, _ASYNCHRONOUS_HANDOVER, _SYNCHRONOUS_HANDOVER = 1, 2, 3
# 9.3.6
_SPEECH, _DATA, _SIGNALLING = 1, 2, 3
_RATES = {ChannelType.TCH_F: 0x08, ChannelType.TCH_H: 0x09}
_SDCCH, _GROUP_CALL = 0x01, 0x10
# A channel mode does not say whether data is transparent. The channel coding is the same.
_MODES = {
    ChannelMode.SIGNALLING: (_SIGNALLING, 0x00),
    ChannelMode.SPEECH_1: (_SPEECH, 0x01),
    ChannelMode.SPEECH_2: (_SPEECH, 0x11),
    ChannelMode.SPEECH_3: (_SPEECH, 0x21),
    ChannelMode.DATA_12_0: (_DATA, 0x10),
    ChannelMode.DATA_6_0: (_DATA, 0x11),
    ChannelMode.DATA_3_6: (_DATA, 0x12),
}
_LOCAL_END_RELEASE = 1
_START, _STOP = 0, 1
_RECEIVE_ONLY = 0x10
_CODECS = {ChannelMode.SPEECH_2: 1, ChannelMode.SPEECH_3: 2}
_HALF_RATE = 3
_TW_TS_001 = 1
_NEVER_REACHED, _ALWAYS_REACHED = (63, 15), (0, 0)


def _message(kind: Type, channel: int | None, **elements: int | bytes | None) -> Message:
    """The elements go by their names in lower case. A number is one octet."""
    given = {"channel_number": channel, **elements}.items()
    return Message(
        kind,
        {
            Element[name.upper()]: bytes([value]) if isinstance(value, int) else value
            for name, value in given
            if value is not None
        },
    )


def system_information(kind: int, block: bytes) -> Message:
    """BCCH INFORMATION or SACCH FILLING. Types 1 to 6 are their own codes (9.3.30)."""
    if kind <= 4:
        return _message(
            Type.BCCH_INFORMATION, BCCH, system_info_type=kind, full_bcch_information=block
        )
    return _message(Type.SACCH_FILLING, None, system_info_type=kind, l3_information=block)


def paging(group: int, identity: bytes, needed: int) -> Message:
    return _message(
        Type.PAGING_COMMAND, CCCH, paging_group=group, ms_identity=identity, channel_needed=needed
    )


def immediate_assign(block: bytes) -> Message:
    return _message(Type.IMMEDIATE_ASSIGN_COMMAND, CCCH, full_immediate_assign_info=block)


def notification(entry: GroupCallInformation, *, start: bool) -> Message:
    return _message(
        Type.NOTIFICATION_COMMAND,
        CCCH,
        command_indicator=_START if start else _STOP,
        group_call_reference=entry.call.encode(),
        channel_description=entry.channel.encode() if start and entry.channel else None,
    )


def channel_activation(activation: Activation) -> Message:
    kind, reference = _ASSIGNMENT, None
    # A BTS that awaits HANDOVER ACCESS answers it, and decodes nothing else before it. So one
    # that is to give no answer is not told of the handover.
    if (handover := activation.handover) and handover.answered:
        kind = _SYNCHRONOUS_HANDOVER if handover.synchronised else _ASYNCHRONOUS_HANDOVER
        reference = handover.reference
    return _message(
        Type.CHANNEL_ACTIVATION,
        activation.description.number,
        activation_type=kind,
        channel_mode=_channel_mode(activation),
        encryption_information=_key(activation.cipher) if activation.cipher.algorithm else None,
        handover_reference=reference,
        bs_power=0,
        ms_power=activation.power,
        # Without it, the SACCH starts only after the first burst (4.1.3).
        timing_advance=None if kind == _ASYNCHRONOUS_HANDOVER else activation.timing_advance,
        multirate_configuration=_multirate(activation),
    )


def mode_modify(activation: Activation) -> Message:
    return _message(
        Type.MODE_MODIFY,
        activation.description.number,
        channel_mode=_channel_mode(activation),
        multirate_configuration=_multirate(activation),
    )


def encryption(channel: int, cipher: Cipher, command: bytes) -> Message:
    return _message(
        Type.ENCRYPTION_COMMAND,
        channel,
        encryption_information=_key(cipher),
        link_identifier=0,
        l3_information=command,
    )


def data(channel: int, octets: bytes, link: LinkId = MAIN_LINK, *, acknowledged: bool) -> Message:
    kind = Type.DATA_REQUEST if acknowledged else Type.UNIT_DATA_REQUEST
    return _message(kind, channel, link_identifier=encode_link(link), l3_information=octets)


def establish(channel: int, link: LinkId) -> Message:
    return _message(Type.ESTABLISH_REQUEST, channel, link_identifier=encode_link(link))


def local_release(channel: int, link: LinkId = MAIN_LINK) -> Message:
    return _message(
        Type.RELEASE_REQUEST,
        channel,
        link_identifier=encode_link(link),
        release_mode=_LOCAL_END_RELEASE,
    )


def rf_channel_release(channel: int) -> Message:
    return _message(Type.RF_CHANNEL_RELEASE, channel)


def create_connection(activation: Activation) -> Message:
    """It names no peer, which would make the BTS bind to every address."""
    return _message(
        Type.CRCX,
        activation.description.number,
        speech_mode=_RECEIVE_ONLY | _codec(activation),
        payload_type=payload_type(activation),
    )


def modify_connection(
    activation: Activation, connection: bytes, peer: Endpoint, *, marked: bool
) -> Message:
    """`marked` asks for the payload format that marks bad frames."""
    return _message(
        Type.MDCX,
        activation.description.number,
        connection_id=connection,
        remote_address=IPv4Address(peer[0]).packed,
        remote_port=peer[1].to_bytes(2),
        speech_mode=_codec(activation),
        payload_type=payload_type(activation),
        rtp_extensions=_TW_TS_001 if marked else None,
    )


def _codec(activation: Activation) -> int:
    half_rate = activation.description.kind == ChannelType.TCH_H
    return _CODECS.get(activation.mode, 0) + _HALF_RATE * half_rate


def _key(cipher: Cipher) -> bytes:
    """9.3.7."""
    return bytes([cipher.algorithm + 1]) + cipher.key


def _channel_mode(activation: Activation) -> bytes:
    if activation.mode not in _MODES:
        raise Refused(f"the BTS has no channel mode {activation.mode}")
    use, coding = _MODES[activation.mode]
    rate = _RATES.get(activation.description.kind, _SDCCH) | _GROUP_CALL * activation.group
    return bytes([0, use, rate, coding])


def _multirate(activation: Activation) -> bytes | None:
    if activation.mode != ChannelMode.SPEECH_3:
        return None
    if not activation.multirate:
        raise Refused("the BTS needs the multirate configuration when it activates the channel")
    return _held(activation.multirate).encode()


def _held(multirate: MultiRateConfiguration) -> MultiRateConfiguration:
    """With thresholds that keep the BTS from commanding another mode than the initial one."""
    start, count = initial_index(multirate), len(multirate.thresholds)
    thresholds = (_ALWAYS_REACHED,) * start + (_NEVER_REACHED,) * (count - start)
    return replace(multirate, start_mode=start, thresholds=thresholds)
