"""Mobility management (TS 24.008 clause 4)."""

from .common_procedures import CommonProcedures
from .entity import MobilityManagement
from .interfaces import ConnectionUser
from .registration import Registration

__all__ = ["CommonProcedures", "ConnectionUser", "MobilityManagement", "Registration"]
