"""RRC as steps. pycrate is loaded when a simulator is made."""

from .simulator import UtranSimulator

__all__ = ["UtranSimulator"]
