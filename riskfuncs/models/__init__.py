"""The methods, one module each, behind the interface in `base`. `catalogue` gives them their names."""
