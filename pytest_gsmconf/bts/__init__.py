"""The seam to a base station, and the base stations behind it."""
