"""The order of requests that a real layer 1 insists on. OsmocomBB's trxcon is the strictest."""

from enum import Enum

from . import primitives as l1


class Misuse(Enum):
    NO_RESET = "FBSB_REQ with no full RESET_REQ before it"
    NO_SYNCHRONISATION = "RACH_REQ after DM_REL_REQ, with no FBSB_REQ between them"
    CIPHER_CHANNEL = "CRYPTO_REQ that does not name the channel of DM_EST_REQ"
    CIPHER_NOT_REPEATED = "DATA_REQ after a change of ciphered channel, with no new CRYPTO_REQ"
    CHANNEL_RESET = "DATA_REQ on a channel that RESET_REQ has taken from the scheduler"

    def __str__(self) -> str:
        return f"the MS misuses layer 1: {self.value}"


class Layer1Rules:
    """It follows the requests of one MS."""

    def __init__(self) -> None:
        self._is_reset = True
        self._channel: int | None = None
        self._left_channel = self._ciphered = False
        # What a block on the channel would be.
        self._corrupted: Misuse | None = None

    def broken_by(self, request: l1.Request) -> Misuse | None:
        if type(request) is l1.SendTraffic:  # by far the most frequent
            return None
        match request:
            case l1.SendBlock():
                return self._corrupted
            case l1.Reset(full=True):
                self._leave(is_reset=True)
            case l1.Reset() if self._channel is not None:
                self._corrupted = Misuse.CHANNEL_RESET
            case l1.MeasurePower():
                self._is_reset = False
            case l1.Synchronise():
                was_reset = self._is_reset
                self._leave(is_reset=False)
                self._left_channel = False
                return None if was_reset else Misuse.NO_RESET
            case l1.Tune(channel):
                self._channel, self._is_reset = channel, False
                self._corrupted = Misuse.CIPHER_NOT_REPEATED if self._ciphered else None
            case l1.Untune():
                self._leave(is_reset=self._is_reset)
            case l1.SendBurst() if self._channel is None and self._left_channel:
                return Misuse.NO_SYNCHRONISATION
            case l1.SetCipher(cipher, channel):
                self._ciphered = bool(cipher.algorithm)
                if self._corrupted is Misuse.CIPHER_NOT_REPEATED:
                    self._corrupted = None
                return None if channel == self._channel else Misuse.CIPHER_CHANNEL
        return None

    def _leave(self, *, is_reset: bool) -> None:
        self._left_channel |= self._channel is not None
        self._is_reset, self._channel, self._ciphered, self._corrupted = is_reset, None, False, None
