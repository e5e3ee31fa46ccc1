"""Mobility management (TS 24.008 clause 4)."""

from .common_procedures import CommonProcedures
from .entity import MobilityManagement
from .registration import Registration

__all__ = ["CommonProcedures", "MobilityManagement", "Registration"]
