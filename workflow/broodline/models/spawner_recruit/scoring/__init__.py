"""Leave-one-out, and the conditional densities that it integrates over."""
