"""The send sequence number N(SD) of uplink messages (TS 24.007 11.2.3.2.3)."""

from ...codec.message import Discriminator, Sequenced


class SendSequence:
    """Follows N(SD) through one connection, under each rule that a release allows.

    MM and CC count modulo 2 or, from R99, modulo 4. GCC and BCC count with them, or on their own
    modulo 2 (TS 24.007 11.2.3.2.3).
    """

    def __init__(self) -> None:
        # The modulus, whether all share one count, and where in `_seen` the count began.
        self._rules = {(modulus, shared, 0) for modulus in (2, 4) for shared in (False, True)}
        self._seen: list[int] = []
        self._in_group_call = False

    def take_uplink(self, earlier: "SendSequence") -> None:
        """A talker counts from zero, or goes on from its `earlier` link in a group call."""
        self._in_group_call = True
        if earlier._in_group_call or Discriminator.GCC in earlier._seen:
            self._seen = list(earlier._seen)
            restarted = {(modulus, shared, len(self._seen)) for modulus, shared, _ in self._rules}
            self._rules = restarted | earlier._rules

    def skip(self) -> None:
        """A message of CC, MM or SS that the codec does not know has taken a number."""
        self._seen.append(Discriminator.MM)

    def accepts(self, message: Sequenced) -> bool:
        flow = _flow(message.protocol)

        def required(modulus: int, shared: bool, start: int) -> int:
            counted = self._seen[start:]
            if shared:
                return len(counted) % modulus
            return counted.count(flow) % (modulus if flow == Discriminator.MM else 2)

        fitting = {rule for rule in self._rules if required(*rule) == message.send_sequence}
        self._rules = fitting or self._rules
        self._seen.append(flow)
        return bool(fitting)


def _flow(protocol: int) -> int:
    return protocol if protocol in (Discriminator.GCC, Discriminator.BCC) else Discriminator.MM
