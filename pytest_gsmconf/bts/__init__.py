"""The interface to a base station, and the base stations that implement it."""
