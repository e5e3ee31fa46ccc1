"""Supplementary services that belong to no call (TS 24.010)."""
