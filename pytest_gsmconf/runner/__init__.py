"""Connects a device to the SS, and runs one test item. Nothing here depends on pytest."""
