"""Call control as steps, and the procedures that make a call (TS 24.008 clause 5)."""
