"""Keeping the gettext catalogues in step with the source: `python -m addin.translations [NEW_LANGUAGE]`.

It is a developer's tool, and needs Babel.
"""
