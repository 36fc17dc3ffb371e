"""Cell functions that backtest VaR and ES."""
