"""Extreme value theory: block maxima (GEV) and peaks over a threshold (GPD)."""
