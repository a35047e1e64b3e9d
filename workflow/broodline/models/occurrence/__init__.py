"""Where redds occur: mixed logistic models ranked by AIC. docs/occurrence.md has the method."""
