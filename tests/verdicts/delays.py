"""An MS that takes its time: in layer 3, at its keys, in its SIM or in its audio path."""

import random

from pytest_gsmconf.codec import gcc, rr
from pytest_gsmconf.codec.cc_elements import State
from pytest_gsmconf.codec.rr_elements import ChannelMode
from pytest_gsmconf.mobile.mm import CommonProcedures
from pytest_gsmconf.mobile.rr import Channel, Mode, RadioResource
from pytest_gsmconf.mobile.rrc import RadioResourceControl
from pytest_gsmconf.mobile.station import SeesStation
from pytest_gsmconf.mobile.user import User
from tests.verdicts.variants import StrictT3240, Variant

PLACES = ("layer 3", "keys", "SIM", "audio path")


class Queue:
    """Does things late, and in their order."""

    def __init__(self, clock, delay):
        self._clock, self._delay, self._free_at = clock, delay, 0.0

    def later(self, act):
        self._free_at = max(self._free_at, self._clock.now + self._delay())
        self._clock.at(self._free_at, act)


def at_random(seed, longest=2.0):
    chance = random.Random(seed)
    return lambda: chance.uniform(0, longest)


def slow(delay, places=PLACES, **pixit):
    """`delay` gives the seconds for each message or action. Layer 2 acknowledges at once."""

    def queue(part, place):
        return Queue(part.me.clock, delay if place in places else lambda: 0)

    class SlowRr(RadioResource):
        def __init__(self, me):
            super().__init__(me)
            self._queue, self._connection = queue(self, "layer 3"), 0

        def on_message(self, message):
            act, connection = super().on_message, self._connection
            # The cases time an MS from such a command: to its starting time, or to the way back.
            timed = isinstance(message, rr.HandoverCommand) and (
                message.starting_time or self.channel.current.mode == ChannelMode.SPEECH_3
            )
            # They time a talker from any change, and send TERMINATION 1 s before Tterm may end.
            changes = isinstance(message, rr.AssignmentCommand | rr.HandoverCommand)
            timed = timed or (changes and self.mode is Mode.GROUP_TRANSMIT)
            ending = self.group_rr.user.state() is gcc.GroupState.U5
            if timed or (ending and isinstance(message, gcc.Termination)):
                act(message)
            else:
                self._queue.later(lambda: connection == self._connection and act(message))

        def _end(self, *, failed):
            self._connection += 1
            super()._end(failed=failed)

    class SlowRrc(RadioResourceControl):
        def __init__(self, me, uu):
            super().__init__(me, uu)
            self._queue, self._audio = queue(self, "layer 3"), queue(self, "audio path")
            self._wanted = None

        def on_message(self, message):
            act = super().on_message
            self._queue.later(lambda: act(message))

        def on_common_channel_release(self, release):
            act = super().on_common_channel_release
            self._queue.later(lambda: act(release))

        def receive_paging(self, octets):
            act = super().receive_paging
            self._queue.later(lambda: act(octets))

        def attach_user(self, **directions):
            act = super().attach_user
            if directions != self._wanted:
                self._wanted = directions
                self._audio.later(lambda: act(**directions))

    class SlowUser(User):
        def __init__(self, me):
            super().__init__(me)
            self._queue = queue(self, "keys")

        def perform(self, action):
            act = super().perform
            self._queue.later(lambda: act(action))

    class SlowSim(CommonProcedures):
        def on_authentication(self, request):
            act = super().on_authentication
            queue(self, "SIM").later(lambda: act(request))

    class SlowAudio(Channel, SeesStation):
        def __init__(self, me):
            super().__init__(me)
            self._queue, self._wanted, self._visit = Queue(me.clock, self._delay), (False, False), 0

        def _delay(self):
            seconds = delay() if "audio path" in places else 0
            # The cases time the speech of an incoming call from CONNECT, or from the new channel.
            return min(seconds, 0.3) if self.station.cc.in_state(State.U8) else seconds

        def attach_user(self, *, uplink, downlink):
            act, visit = super().attach_user, self._visit
            if self.assignment and (uplink, downlink) != self._wanted:
                self._wanted = uplink, downlink
                self._queue.later(
                    lambda: visit == self._visit and act(uplink=uplink, downlink=downlink)
                )

        def leave(self):
            self._wanted, self._visit = (False, False), self._visit + 1
            super().leave()

    return Variant((SlowRr, SlowRrc, SlowUser, SlowSim, SlowAudio, StrictT3240), pixit=pixit)
