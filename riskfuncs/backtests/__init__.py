"""Backtests of VaR and ES forecasts.

A loss is a negative gain and a positive VaR. `tail` is the tail probability, 1 - confidence. `hits` is the
hit sequence: true on each day with an exception.
"""
