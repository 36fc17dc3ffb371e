"""Variance-covariance methods: a distribution with the moments of the sample, or an EWMA variance."""
