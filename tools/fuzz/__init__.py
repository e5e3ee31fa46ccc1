"""Fuzz targets for what an MS or a BTS can send.

Each has `SEEDS`, and a `check` that raises on a defect.
"""

TARGETS = ("codec", "lapdm", "l1ctl", "ipa", "oml", "rsl", "rtp", "rrc")
