"""The compiled APGARCH(1,1) likelihood and its optimiser. All of the project's numba code is here."""
