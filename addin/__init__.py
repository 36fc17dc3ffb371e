"""The user interfaces: Excel, LibreOffice, the command line and batch runs."""
