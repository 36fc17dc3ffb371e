"""Historical simulation, its smoothed and resampled forms, and Monte Carlo."""
