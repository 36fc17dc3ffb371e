"""Distributions of one period's return: density, quantile, tail mean and random draws. One module each."""
