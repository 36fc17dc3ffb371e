"""Damage for which a file is refused, since it would be misread."""
