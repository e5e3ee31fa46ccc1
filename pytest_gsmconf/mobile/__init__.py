"""The reference MS: RR, MM and the CM entities, shaped by a PICS. It knows nothing of the cases."""

from .station import MobileStation, Parts, SeesStation

__all__ = ["MobileStation", "Parts", "SeesStation"]
