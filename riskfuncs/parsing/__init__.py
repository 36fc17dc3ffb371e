"""One grammar each for numbers, dates and headings. Where callers differ, they name a policy."""
