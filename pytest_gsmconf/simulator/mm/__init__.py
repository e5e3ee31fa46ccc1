"""Mobility management as steps, for GSM and UMTS alike."""
