"""Voice group and broadcast calls (TS 51.010-1 26.14)."""
