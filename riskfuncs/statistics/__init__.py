"""Returns, their checks and descriptive statistics, and the points of their plots."""
