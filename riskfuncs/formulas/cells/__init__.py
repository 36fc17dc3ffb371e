"""Reading cells, ranges and headed tables, and writing results to cells."""
