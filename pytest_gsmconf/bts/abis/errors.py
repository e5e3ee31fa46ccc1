"""The one error of the Abis codecs."""


class AbisError(ValueError):
    """Octets that are no IPA, OML, RSL or RTP, or a value that does not fit them."""
