"""Warnings on a series that was read."""
