"""Faults in the RRC of UMTS."""

from dataclasses import replace
from functools import partial

from ...codec import rrc
from ...radio.uu import SpeechPath
from ..cc import Call
from ..rrc import RadioResourceControl
from ..station import SeesStation
from .fault import fault

_ANSWERS = rrc.PhysicalChannelReconfigurationComplete, rrc.PhysicalChannelReconfigurationFailure


@fault("hard-handover-ends-call", "An active call is lost in a hard handover that succeeds.")
class HardHandoverEndsCall(RadioResourceControl, SeesStation):
    def on_reconfigured(self, command: rrc.Configuration) -> None:
        super().on_reconfigured(command)
        if isinstance(command, rrc.PhysicalChannelReconfiguration):
            self.station.mm.connections.drop_all()


@fault("failed-hard-handover-ends-call", "An active call is lost on the way back to the old DPCH.")
class FailedHardHandoverEndsCall(RadioResourceControl, SeesStation):
    def on_returned(self, command: rrc.Configuration) -> None:
        super().on_returned(command)
        self.station.mm.connections.drop_all()


@fault("hard-handover-keeps-frequency", "A hard handover is reported complete on the old DPCH.")
class HardHandoverKeepsFrequency(RadioResourceControl):
    def on_reconfiguration(self, command: rrc.Configuration) -> None:
        assert self.dpch
        super().on_reconfiguration(replace(command, uarfcn=self.dpch.uarfcn))


@fault("no-way-back-to-dpch", "After a failed hard handover the UE goes to idle mode.")
class NoWayBackToDpch(RadioResourceControl):
    def go_back(self, command: rrc.Configuration) -> None:
        self.end()


@fault("wrong-rrc-failure-cause", "A failed hard handover is blamed on its configuration.")
class WrongRrcFailureCause(RadioResourceControl):
    def transmit(self, message: rrc.RrcMessage) -> None:
        if isinstance(message, rrc.Failure):
            message = replace(message, cause="configurationUnsupported")
        super().transmit(message)


@fault("wrong-rrc-transaction", "The answer to a hard handover has RRC transaction identifier 0.")
class WrongRrcTransaction(RadioResourceControl):
    def transmit(self, message: rrc.RrcMessage) -> None:
        if isinstance(message, _ANSWERS):
            message = replace(message, transaction=0)
        super().transmit(message)


@fault("no-cell-update", "At a radio link failure the UE goes to idle mode without CELL UPDATE.")
class NoCellUpdate(RadioResourceControl):
    def on_radio_link_failure(self) -> None:
        self.end()


@fault("out-of-sync-ignored", "The UE stays on a DPCH that has fallen silent.")
class OutOfSyncIgnored(RadioResourceControl):
    def out_of_sync(self) -> None:
        pass


@fault("wrong-cell-update-cause", "A radio link failure is reported as a cell reselection.")
class WrongCellUpdateCause(RadioResourceControl):
    def transmit(self, message: rrc.RrcMessage) -> None:
        if isinstance(message, rrc.CellUpdate):
            message = replace(message, cause="cellReselection")
        super().transmit(message)


@fault("release-on-ccch-ignored", "RRC CONNECTION RELEASE does not end a cell update.")
class ReleaseOnCcchIgnored(RadioResourceControl):
    def on_common_channel_release(self, release: rrc.CommonChannelRelease) -> None:
        pass


@fault("call-made-again", "55 s after a radio link failure on UTRAN, the UE dials the call again.")
class CallMadeAgain(RadioResourceControl, SeesStation):
    def on_common_channel_release(self, release: rrc.CommonChannelRelease) -> None:
        calls = self.station.cc
        for call in calls.calls:
            self.me.clock.after(55, partial(calls.dial, call.number, call.service))
        super().on_common_channel_release(release)


@fault("wrong-rrc-establishment-cause", "Each RRC connection is asked for as a registration.")
class WrongRrcEstablishmentCause(RadioResourceControl):
    def transmit(self, message: rrc.RrcMessage) -> None:
        if isinstance(message, rrc.RrcConnectionRequest):
            message = replace(message, cause=rrc.REGISTRATION)
        super().transmit(message)


@fault("bearer-setup-ignored", "RADIO BEARER SETUP gets no answer.")
class BearerSetupIgnored(RadioResourceControl):
    def on_reconfiguration(self, command: rrc.Configuration) -> None:
        if not isinstance(command, rrc.RadioBearerSetup):
            super().on_reconfiguration(command)


@fault("no-uplink-speech", "On UTRAN the user hears, but is not heard.")
class NoUplinkSpeech(RadioResourceControl):
    def speech_path(self) -> SpeechPath:
        return super().speech_path()._replace(uplink=False)


@fault("deaf-after-cell-update", "After its release on the CCCH, the UE reads no paging.")
class DeafAfterCellUpdate(RadioResourceControl):
    def on_common_channel_release(self, release: rrc.CommonChannelRelease) -> None:
        super().on_common_channel_release(release)
        self._area = None


@fault("setup-on-next-connection", "A call that lost its link sends SETUP on the next connection.")
class SetupOnNextConnection(RadioResourceControl, SeesStation):
    _lost: tuple[Call, ...] = ()

    def on_radio_link_failure(self) -> None:
        self._lost = tuple(self.station.cc.calls)
        super().on_radio_link_failure()

    def on_security_mode(self, command: rrc.SecurityModeCommand) -> None:
        super().on_security_mode(command)
        lost, self._lost = self._lost, ()
        for call in lost:
            call.send(call.setup())
