"""Keeps other people's phones away from the steps, and their identities out of every output."""

from .station import AccessFilter

__all__ = ["AccessFilter"]
