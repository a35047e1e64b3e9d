"""An estimate with its doubt."""

Interval = dict[str, float]  # a `median`, and the `lower` and `upper` ends of its 95% interval
