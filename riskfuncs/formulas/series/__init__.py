"""Cell functions on one series of prices or returns."""
