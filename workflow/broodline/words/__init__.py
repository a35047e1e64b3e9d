"""Plain names and figures in words, which the assessment and the report both use."""
