"""Mobile stations that do things of their own, as handsets do."""

from pytest_gsmconf.codec import UnknownMessage, cc, mm, rrc
from pytest_gsmconf.codec.cc_elements import Notification, State
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.cc import Call, Dtmf
from pytest_gsmconf.mobile.interfaces import Purpose
from pytest_gsmconf.mobile.mm.entity import MobilityManagement, Procedure
from pytest_gsmconf.mobile.rr import CellSelection
from pytest_gsmconf.mobile.rrc import RadioResourceControl, RrcState
from pytest_gsmconf.mobile.station import SeesStation
from pytest_gsmconf.radio.clock import Clock

SMS, SUPPLEMENTARY = mm.ServiceType.SHORT_MESSAGE_SERVICE, mm.ServiceType.SUPPLEMENTARY_SERVICE


def asking(service, *times, in_parallel=False):
    """It asks for `service` at these times after its first update, or as soon as it then can.

    `in_parallel`, it asks on a connection that it has. `None` for a service is a location update.
    """

    class Asking(MobilityManagement, SeesStation):
        _planned = _waiting = False

        def on_connection_ended(self, *, failed):
            super().on_connection_ended(failed=failed)
            self._waiting = False
            if self.sim.tmsi and not self._planned:
                self._planned = True
                for seconds in times:
                    self.me.clock.after(seconds, self._ask)

        def _ask(self):
            sim, free = self.sim, not (self._procedure or self._requests or self._waiting)
            request = service and mm.CmServiceRequest(
                service_type=service,
                cksn=sim.cksn,
                classmark=self.me.classmark,
                identity=sim.identity,
            )
            if self.limited_service or not self.registration.updated:
                return
            if free and self.access.idle_in and not self._interruption.running:
                if not request:
                    self._update_location()
                    return
                self._begin(Procedure.SERVICE_REQUEST, self.me.timers.t3230)
                self.connect(Purpose.ORIGINATING_CALL, request)
            # While it awaits the release, MM delays a request (TS 24.008 4.5.1.1).
            elif free and request and in_parallel and self._connected and not self._t3240.running:
                self._waiting = True
                self.send(request)
            else:
                self.me.clock.after(0.5, self._ask)

        def request_connection(self, request):
            """MM asks for one connection at a time (TS 24.008 4.5.1.1)."""
            if self._waiting and request.service_type is SUPPLEMENTARY:
                self.me.clock.after(0.5, lambda: self.request_connection(request))
            else:
                super().request_connection(request)

        def on_service_rejected(self):
            self._waiting = False
            super().on_service_rejected()

        def on_secured(self):
            if self._waiting:
                self.send(UnknownMessage(discriminator=11, type_code=0x3B, body=b"\x1c\x00"))
            super().on_secured()

    return Asking


def redialling(seconds):
    class Redialling(Call, SeesStation):
        def end(self):
            if self.number and self.state in (State.U0_1, State.U1, State.U3, State.U4):
                self.me.clock.after(
                    seconds, lambda: self.station.cc.dial(self.number, self.service)
                )
            super().end()

    return Redialling


class Chatty(Call):
    """It sends FACILITY and NOTIFY in a call that has been quiet for 20 s."""

    def on_message(self, message):
        super().on_message(message)
        vars(self).setdefault("_quiet", self.me.clock.after(0, int)).stop()
        self._quiet = self.me.clock.after(20, self._chat)

    def _chat(self):
        if self.state is State.U10:
            self.send(UnknownMessage(type_code=0x3A, body=b"\x00"))
            self.send(cc.Notify(notification=Notification(0)))


def sending_in_u10(message, seconds):
    """It sends `message` this long after it has become active, and after each channel change."""

    class Sending(Call):
        def enter(self, state, *timer):
            if state is State.U10 and self.state is not state:
                self.me.clock.after(seconds, self._send_it)
            super().enter(state, *timer)

        def on_channel_changed(self):
            super().on_channel_changed()
            self._send_it()

        def _send_it(self):
            if self.state is State.U10:
                self.send(message)

    return Sending


def limiting_tones(seconds, *, heeds_key):
    class Limiting(Dtmf):
        def release(self):
            if heeds_key:
                super().release()

        def on_message(self, message):
            super().on_message(message)
            if isinstance(message, cc.StartDtmfAcknowledge):
                self._timer = self.me.clock.after(seconds, self.end_tone)

    return Limiting


def camping_after(seconds):
    """`seconds` gives the time from each release to the next cell selection."""

    class SlowToCamp(CellSelection):
        def resume(self):
            self.switch_off()
            self._timer = self.me.clock.after(seconds(), self.select)

    return SlowToCamp


class SlowSearch(CellSelection):
    """When its cell is gone, it searches every band and radio."""

    def on_neighbour_levels(self, indication):
        if self.camped and self.rr.may_reselect and not dict(indication.levels)[self.cell.carrier]:
            self.switch_off()
            self._timer = self.me.clock.after(100, self.select)
        else:
            super().on_neighbour_levels(indication)


class Measuring(RadioResourceControl):
    """It reports twice a second."""

    def __init__(self, me, uu):
        super().__init__(me, uu)
        self._report()

    def _report(self):
        if self.state is RrcState.CELL_DCH and not self._timer.running:
            self.transmit(rrc.MeasurementReport())
        self.me.clock.after(0.5, self._report)


ATTACH_REQUEST = rrc.InitialDirectTransfer(domain=rrc.PS_DOMAIN, nas=bytes.fromhex("080102e5e0"))


def attaching(when):
    """Its PS attach comes `when`: "before" or "after" the update's request, or "alone" first."""

    class Attaching(RadioResourceControl):
        answered = False

        def transmit(self, message):
            if not isinstance(message, rrc.InitialDirectTransfer) or self.answered:
                super().transmit(message)
                return
            order = {"before": (ATTACH_REQUEST, message), "after": (message, ATTACH_REQUEST)}
            for each in order.get(when, (ATTACH_REQUEST,)):
                super().transmit(each)

        def on_direct_transfer(self, transfer):
            if transfer.domain == rrc.CS_DOMAIN:
                super().on_direct_transfer(transfer)
            elif transfer.nas[:2] == b"\x08\x04":
                self.answered = True
                self.transmit(rrc.SignallingConnectionReleaseIndication(domain=rrc.PS_DOMAIN))

    return Attaching


class AttachingAsTheUserDials(RadioResourceControl):
    """The call shares the connection that the attach has asked for (TS 25.331 8.1.8)."""

    def connect(self, purpose, first):
        self._attaches = purpose is Purpose.ORIGINATING_CALL
        super().connect(Purpose.LOCATION_UPDATING if self._attaches else purpose, first)

    def transmit(self, message):
        if isinstance(message, rrc.InitialDirectTransfer) and self._attaches:
            super().transmit(ATTACH_REQUEST)
        super().transmit(message)

    def on_direct_transfer(self, transfer):
        if transfer.domain == rrc.CS_DOMAIN:
            super().on_direct_transfer(transfer)


class StaysOn(ReferenceDevice):
    """Its clock begins at `start`."""

    restartable = False

    def __init__(self, parts=None, start=0.0):
        super().__init__(parts)
        self._start = start

    def new_clock(self, speed):
        clock = Clock()
        clock.now = self._start
        return clock
