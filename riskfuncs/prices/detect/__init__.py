"""Finding the dates, the headers and the series in a table."""
