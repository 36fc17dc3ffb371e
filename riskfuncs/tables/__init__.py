"""CSV, Excel and zip files as rows of cells."""
