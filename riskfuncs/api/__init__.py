"""The Python API: pandas objects in and out, and typed results."""
