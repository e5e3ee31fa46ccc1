"""Why a block could not be deciphered. No key is spelt out, as it would give Ki away."""

from ...radio.primitives import Cipher

# Two unrelated keys differ in about 32.
_FEW_BITS = 8


def cipher_difference(used: Cipher, due: Cipher, latest_key: bytes) -> str:
    """`latest_key` is that of the latest authentication."""
    if not used.algorithm:
        return f"the MS does not cipher, where A5/{due.algorithm} is due"
    if not due.algorithm:
        return f"the MS ciphers with A5/{used.algorithm}, where no ciphering is due"
    algorithm = f"A5/{used.algorithm}"
    algorithm += " as is due" if used.algorithm == due.algorithm else f", not A5/{due.algorithm}"
    if used.key == due.key:
        key = "with the right key"
    elif used.key == latest_key:
        key = "with the key of the latest authentication, which no ciphering command has loaded"
    elif len(used.key) != len(due.key):
        key = f"with a key of {len(used.key)} octets, not {len(due.key)}"
    elif not any(used.key):
        key = "with a key of zeros"
    elif used.key == due.key[::-1]:
        key = "with the octets of the key in reverse order"
    elif (bits := (int.from_bytes(used.key) ^ int.from_bytes(due.key)).bit_count()) <= _FEW_BITS:
        key = f"with a key that is wrong in {bits} of its bits"
    else:
        key = "with another key than follows from the PIXIT values ki and authentication"
    return f"the MS uses {algorithm}, {key}"
