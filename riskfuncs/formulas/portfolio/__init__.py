"""Cell functions on a portfolio."""
