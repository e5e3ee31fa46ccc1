"""The names of the steps that GSM and UMTS share, and where each of them lives."""

from abc import ABC

from ...codec.common import IdentityType, MobileIdentity
from ...mmi import BenchError
from . import checks, choices, messages, waits
from . import user as at_the_mmi
from .core import Engine
from .received import Origin


class Steps(Engine[Origin], ABC):
    send = messages.send
    send_octets = messages.send_octets
    expect = messages.expect
    expect_on_expiry = messages.expect_on_expiry
    expect_one_of = choices.expect_one_of
    expect_in_any_order = choices.expect_in_any_order
    expect_optional = choices.expect_optional
    peek = choices.peek
    check = checks.check
    fail = checks.fail
    latest = messages.latest
    seconds_since = messages.seconds_since

    wait = waits.wait
    await_idle = waits.await_idle

    user = at_the_mmi.user
    expect_sign = at_the_mmi.expect_sign
    expect_sign_ends = at_the_mmi.expect_sign_ends
    expect_no_sign = at_the_mmi.expect_no_sign

    @property
    def imsi(self) -> MobileIdentity:
        """The IMSI of the test SIM."""
        return MobileIdentity(IdentityType.IMSI, self.profile.imsi)

    @property
    def tmsi(self) -> MobileIdentity:
        """The TMSI that the MS holds."""
        if self.subscriber.tmsi is None:
            raise BenchError("this step needs a TMSI, and the MS has none")
        return self.subscriber.tmsi

    @property
    def cksn(self) -> int | None:
        """The CKSN of the latest authentication."""
        return self.subscriber.cksn
