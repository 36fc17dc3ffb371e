"""EGARCH, FIGARCH and higher orders, on the variance recursions of the `arch` package."""
