"""The RRC messages of a speech call (TS 25.331 10.2), by the elements that the cases act on.

Each maps itself to its ASN.1 value and back; `rrc_per` does the PER. An enumerated value is its
ASN.1 name.
"""

import re
from dataclasses import field
from typing import Any, ClassVar, dataclass_transform

from .common import IdentityType, MobileIdentity
from .record import Record
from .rrc_channels import (
    Ies,
    physical_channel,
    read_physical_channel,
    signalling_bearers,
    speech_bearer,
)
from .rrc_elements import (
    SecurityCapability,
    UeIdentity,
    URnti,
    node_selector,
    radio_access_capability,
)

CS_DOMAIN = "cs-domain"
PS_DOMAIN = "ps-domain"
ORIGINATING_CONVERSATIONAL_CALL = "originatingConversationalCall"
TERMINATING_CONVERSATIONAL_CALL = "terminatingConversationalCall"
EMERGENCY_CALL = "emergencyCall"
REGISTRATION = "registration"
PHYSICAL_CHANNEL_FAILURE = "physicalChannelFailure"
RADIO_LINK_FAILURE = "radiolinkFailure"

# By logical channel and ASN.1 name.
MESSAGES: dict[tuple[str, str], type["RrcMessage"]] = {}
_TRANSACTION = "rrc-TransactionIdentifier"
_START_LIST = [{"cn-DomainIdentity": CS_DOMAIN, "start-Value": (0, 20)}]


def spaced(name: str) -> str:
    """An ASN.1 name as the specification's text has it."""
    return re.sub(r"(?<=[a-z])(?=[A-Z0-9])|-", " ", name).upper()


@dataclass_transform(kw_only_default=True, frozen_default=True)
class RrcMessage(Record):
    """`BEARER` is the signalling radio bearer that carries it on the DCCH in CELL_DCH (6.3)."""

    NAME: ClassVar[str]
    CHOICE: ClassVar[str]
    # The name of its R99 form, in a downlink message that has later ones.
    R3: ClassVar[str]
    CHANNEL: ClassVar[str]
    BEARER: ClassVar[int] = 2

    def __init_subclass__(cls, channel: str | None = None, name: str | None = None) -> None:
        super().__init_subclass__(kw_only=True)
        name = name or cls.__name__
        cls.NAME, cls.CHOICE = spaced(name), name[0].lower() + name[1:]
        cls.R3 = vars(cls).get("R3", f"{cls.CHOICE}-r3")
        if channel:
            cls.CHANNEL = channel
            MESSAGES[channel, cls.CHOICE] = cls

    @property
    def name(self) -> str:
        return self.NAME

    def ies(self) -> Ies:
        return {}

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        """The fields of the message."""
        return {}


class OtherMessage(RrcMessage):
    """A message that decodes, and that has no class here in this form."""

    choice: str = field(repr=False)

    @property
    def name(self) -> str:
        return spaced(self.choice)


class Transaction(RrcMessage):
    """A command, or its answer, which repeats the identifier (10.3.3.36)."""

    transaction: int | None

    def ies(self) -> Ies:
        return {} if self.transaction is None else {_TRANSACTION: self.transaction}

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        return {"transaction": ies.get(_TRANSACTION)}


class Failure(Transaction):
    """The cause is one that has no further information."""

    cause: str

    def ies(self) -> Ies:
        return super().ies() | {"failureCause": (self.cause, 0)}

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        return super().read(ies) | {"cause": ies["failureCause"][0]}


class Configuration(Transaction):
    """A command that names a DPCH. The codes are the scrambling codes of the UE and of the cell."""

    uarfcn: int
    uplink_code: int
    primary_code: int

    def _with_dpch(self, *, speech: bool, first: bool = False) -> Ies:
        return super().ies() | physical_channel(
            self.uarfcn, self.uplink_code, self.primary_code, speech=speech, first=first
        )

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        return super().read(ies) | read_physical_channel(ies)


class DirectTransfer(RrcMessage):
    """`nas` is an MM or CC message."""

    BEARER = 3
    domain: str = CS_DOMAIN
    nas: bytes

    def ies(self) -> Ies:
        return {"cn-DomainIdentity": self.domain, "nas-Message": self.nas}

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        return {"domain": ies["cn-DomainIdentity"], "nas": ies["nas-Message"]}


class CellUpdate(RrcMessage, channel="UL-CCCH"):
    """10.2.7."""

    BEARER = 0
    u_rnti: URnti
    cause: str

    def ies(self) -> Ies:
        return {
            "u-RNTI": self.u_rnti.ies(),
            "startList": _START_LIST,
            "am-RLC-ErrorIndicationRb2-3or4": False,
            "am-RLC-ErrorIndicationRb5orAbove": False,
            "cellUpdateCause": self.cause,
            "rb-timer-indicator": {"t314-expired": False, "t315-expired": False},
        }

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        return {"u_rnti": URnti.read(ies["u-RNTI"]), "cause": ies["cellUpdateCause"]}


class DownlinkDirectTransfer(DirectTransfer, channel="DL-DCCH"):
    """10.2.11."""

    def ies(self) -> Ies:
        return super().ies() | {_TRANSACTION: 0}


class InitialDirectTransfer(DirectTransfer, channel="UL-DCCH"):
    """10.2.16c. The node selector is made from `routed_by`, and is not read back."""

    routed_by: MobileIdentity = field(default=MobileIdentity.tmsi(0), repr=False, compare=False)

    def ies(self) -> Ies:
        return super().ies() | {"intraDomainNasNodeSelector": node_selector(self.routed_by)}


class UplinkDirectTransfer(DirectTransfer, channel="UL-DCCH"):
    """10.2.58."""


class MeasurementReport(RrcMessage, channel="UL-DCCH"):
    """10.2.19, without its results."""

    def ies(self) -> Ies:
        return {"measurementIdentity": 1}


class PagingType1(RrcMessage, channel="PCCH"):
    """10.2.20, with one record, by which the CS domain pages a TMSI."""

    identity: MobileIdentity
    cause: str

    def ies(self) -> Ies:
        if self.identity.kind != IdentityType.TMSI:
            raise ValueError(f"{self.NAME} is coded with a TMSI, not with {self.identity}")
        record = {
            "pagingCause": self.cause,
            "cn-DomainIdentity": CS_DOMAIN,
            "cn-pagedUE-Identity": ("tmsi-GSM-MAP", (int(self.identity.digits, 16), 32)),
        }
        return {"pagingRecordList": [("cn-Identity", record)]}

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        _, record = ies["pagingRecordList"][0]
        tmsi, _ = dict([record["cn-pagedUE-Identity"]])["tmsi-GSM-MAP"]
        return {"identity": MobileIdentity.tmsi(tmsi), "cause": record["pagingCause"]}


class PhysicalChannelReconfiguration(Configuration, channel="DL-DCCH"):
    """10.2.22, of a DPCH that carries speech."""

    def ies(self) -> Ies:
        return self._with_dpch(speech=True) | {"modeSpecificInfo": ("fdd", {})}


class PhysicalChannelReconfigurationComplete(Transaction, channel="UL-DCCH"):
    """10.2.23."""


class PhysicalChannelReconfigurationFailure(Failure, channel="UL-DCCH"):
    """10.2.24."""


class RadioBearerSetup(Configuration, channel="DL-DCCH"):
    """10.2.33, for speech."""

    def ies(self) -> Ies:
        mode = {"modeSpecificPhysChInfo": ("fdd", dict[str, Any]())}
        return self._with_dpch(speech=True) | speech_bearer(rab_identity=1) | mode


class RadioBearerSetupComplete(Transaction, channel="UL-DCCH"):
    """10.2.34. A new transparent bearer calls for a START value."""

    def ies(self) -> Ies:
        return super().ies() | {"start-Value": (2, 20)}


class RadioBearerSetupFailure(Failure, channel="UL-DCCH"):
    """10.2.35."""


class RrcConnectionRelease(Transaction, channel="DL-DCCH"):
    """10.2.37. `repetitions` is N308."""

    BEARER = 1
    repetitions: int = 1

    def ies(self) -> Ies:
        return super().ies() | {"n-308": self.repetitions, "releaseCause": "normalEvent"}

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        return super().read(ies) | {"repetitions": ies["n-308"]}


class CommonChannelRelease(Transaction, channel="DL-CCCH", name="RrcConnectionRelease"):
    """10.2.37, for a UE that has no DCCH. It is neither protected nor answered."""

    R3 = "rrcConnectionRelease-CCCH-r3"
    u_rnti: URnti

    def ies(self) -> Ies:
        release = super().ies() | {"releaseCause": "normalEvent"}
        return {"u-RNTI": self.u_rnti.ies(), "rrcConnectionRelease": release}

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        return super().read(ies["rrcConnectionRelease"]) | {"u_rnti": URnti.read(ies["u-RNTI"])}


class RrcConnectionReleaseComplete(Transaction, channel="UL-DCCH"):
    """10.2.38."""

    BEARER = 1


class RrcConnectionRequest(RrcMessage, channel="UL-CCCH"):
    """10.2.39."""

    identity: UeIdentity
    cause: str

    def ies(self) -> Ies:
        return {
            "initialUE-Identity": (self.identity.kind, self.identity.value),
            "establishmentCause": self.cause,
            "protocolErrorIndicator": "noError",
        }

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        identity = UeIdentity(*ies["initialUE-Identity"])
        return {"identity": identity, "cause": ies["establishmentCause"]}


class RrcConnectionSetup(Configuration, channel="DL-CCCH"):
    """10.2.40, into CELL_DCH. It asks for the FDD capability of the UE."""

    identity: UeIdentity
    u_rnti: URnti

    def ies(self) -> Ies:
        return {
            **self._with_dpch(speech=False, first=True),
            **signalling_bearers(),
            "initialUE-Identity": (self.identity.kind, self.identity.value),
            "new-U-RNTI": self.u_rnti.ies(),
            "utran-DRX-CycleLengthCoeff": 9,
            "capabilityUpdateRequirement": {
                "ue-RadioCapabilityFDDUpdateRequirement": True,
                "ue-RadioCapabilityTDDUpdateRequirement": False,
            },
        }

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        return super().read(ies) | {
            "identity": UeIdentity(*ies["initialUE-Identity"]),
            "u_rnti": URnti.read(ies["new-U-RNTI"]),
        }


class RrcConnectionSetupComplete(Transaction, channel="UL-DCCH"):
    """10.2.41. `security` is None if the radio access capability is missing."""

    security: SecurityCapability | None

    def ies(self) -> Ies:
        ies = super().ies() | {"startList": _START_LIST}
        if self.security:
            ies["ue-RadioAccessCapability"] = radio_access_capability(self.security)
        return ies

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        capability = ies.get("ue-RadioAccessCapability")
        security = SecurityCapability.read(capability["securityCapability"]) if capability else None
        return super().read(ies) | {"security": security}


class SecurityModeCommand(Transaction, channel="DL-DCCH"):
    """10.2.43. It starts integrity protection with UIA1, and no ciphering."""

    security: SecurityCapability
    fresh: bytes

    def ies(self) -> Ies:
        start = {"integrityProtInitNumber": (int.from_bytes(self.fresh), 32)}
        return super().ies() | {
            "securityCapability": self.security.ies(),
            "integrityProtectionModeInfo": {
                "integrityProtectionModeCommand": ("startIntegrityProtection", start),
                "integrityProtectionAlgorithm": "uia1",
            },
            "cn-DomainIdentity": CS_DOMAIN,
        }

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        _, start = ies["integrityProtectionModeInfo"]["integrityProtectionModeCommand"]
        return super().read(ies) | {
            "security": SecurityCapability.read(ies["securityCapability"]),
            "fresh": start["integrityProtInitNumber"][0].to_bytes(4),
        }


class SecurityModeComplete(Transaction, channel="UL-DCCH"):
    """10.2.44."""


class SecurityModeFailure(Failure, channel="UL-DCCH"):
    """10.2.45."""


class SignallingConnectionReleaseIndication(RrcMessage, channel="UL-DCCH"):
    """10.2.47."""

    domain: str = CS_DOMAIN

    def ies(self) -> Ies:
        return {"cn-DomainIdentity": self.domain}

    @classmethod
    def read(cls, ies: Ies) -> dict[str, Any]:
        return {"domain": ies["cn-DomainIdentity"]}
