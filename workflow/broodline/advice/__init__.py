"""Goals, benchmarks, harvest rules and forecast ensembles: arrays in, tables out."""
