"""Radio resource management as steps (TS 44.018)."""
