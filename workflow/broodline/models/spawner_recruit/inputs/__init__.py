"""From a study's fish table to each stock's arrays."""
