"""What `generate` runs inside a released commit. No test imports it, so it may change between releases."""
