"""Jump diffusion."""
