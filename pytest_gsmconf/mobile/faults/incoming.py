"""Faults in the establishment of a call by the network."""

from dataclasses import replace

from ...codec import cc
from ...codec.cc_elements import CauseValue, State
from ...codec.common import MobileIdentity
from ...codec.message import TransactionMessage
from ..cc import Call, CallControl
from ..mm import MobilityManagement
from .fault import fault


@fault("any-bearer-accepted", "The bearer capability of SETUP is not checked.")
class AnyBearerAccepted(CallControl):
    def on_setup(self, setup: cc.Setup) -> None:
        super().on_setup(replace(setup, bearer_1=None, bearer_2=None))


@fault("refusal-ignored", "A call is confirmed though the user has set the MS to refuse it.")
class RefusalIgnored(CallControl):
    def on_setup(self, setup: cc.Setup) -> None:
        self.refusing = False
        super().on_setup(setup)


@fault("refusal-with-wrong-cause", "Every SETUP that is refused gets cause #31.")
class RefusalWithWrongCause(CallControl):
    def refuse(self, message: TransactionMessage, cause: CauseValue) -> None:
        offered = isinstance(message, cc.Setup)
        super().refuse(message, CauseValue.NORMAL_UNSPECIFIED if offered else cause)


@fault("second-setup-ignored", "SETUP during a call is not answered.")
class SecondSetupIgnored(CallControl):
    def on_setup(self, setup: cc.Setup) -> None:
        if not self.calls:
            super().on_setup(setup)


@fault("second-setup-ends-call", "SETUP during a call is answered, and the first call is lost.")
class SecondSetupEndsCall(CallControl):
    def on_setup(self, setup: cc.Setup) -> None:
        earlier = list(self.calls)
        super().on_setup(setup)
        for call in earlier:
            call.end()


@fault("waiting-call-not-busy", "CALL CONFIRMED for a waiting call lacks cause #17.")
class WaitingCallNotBusy(Call):
    def offer(self, setup: cc.Setup, *, waiting: bool) -> None:
        super().offer(setup, waiting=False)


@fault("stays-in-u9", "A confirmed call neither alerts nor connects.")
class StaysInU9(Call):
    def present(self) -> None:
        pass


@fault("alerting-keeps-u9", "ALERTING is sent, but the call stays in U9.")
class AlertingKeepsU9(Call):
    def alert(self) -> None:
        self.send(cc.Alerting())


@fault("no-connect", "An accepted call goes to U8 without CONNECT.")
class NoConnect(Call):
    def answer(self) -> None:
        self.enter(State.U8)


@fault("connect-acknowledge-ignored", "CONNECT ACKNOWLEDGE has no effect.")
class ConnectAcknowledgeIgnored(Call):
    def on_connect_acknowledge(self, message: cc.ConnectAcknowledge) -> None:
        pass


@fault("user-user-refused", "A SETUP with a user-user element is refused.")
class UserUserRefused(CallControl):
    def on_setup(self, setup: cc.Setup) -> None:
        if setup.user_user:
            self.refuse(setup, CauseValue.INVALID_MANDATORY_INFORMATION)
        else:
            super().on_setup(setup)


@fault("paging-ignored", "Paging gets no answer.")
class PagingIgnored(MobilityManagement):
    def on_paged(self, identity: MobileIdentity) -> None:
        pass


@fault("muted-at-connect-acknowledge", "CONNECT ACKNOWLEDGE detaches the user.")
class MutedAtConnectAcknowledge(Call):
    def on_connect_acknowledge(self, message: cc.ConnectAcknowledge) -> None:
        self.attached = False
        self.enter(State.U10)


@fault("user-user-mutes-for-a-time", "A call that came with user-user data is mute for 8 s of it.")
class UserUserMutesForATime(Call):
    def offer(self, setup: cc.Setup, *, waiting: bool) -> None:
        super().offer(setup, waiting=waiting)
        if setup.user_user:
            self.me.clock.after(15, lambda: self._attach(False))
            self.me.clock.after(23, lambda: self._attach(True))

    def _attach(self, attached: bool) -> None:
        self.attached = attached
        self.cc.attach_user()
