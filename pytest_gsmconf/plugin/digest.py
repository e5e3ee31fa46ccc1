"""Tells whether a value is the same in two runs, without writing it down."""

import hashlib
import json

_FINGERPRINT_OCTETS = 4


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:32]


def fingerprint(value: object, salt: str) -> str:
    """For a value that may hold Ki. It is slow to compute, and too short to single out a key."""
    hashed = hashlib.scrypt(
        digest(value).encode(), salt=salt.encode(), n=2**14, r=8, p=1, dklen=_FINGERPRINT_OCTETS
    )
    return hashed.hex()
