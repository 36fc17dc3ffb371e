"""Cell functions for regulatory capital."""
