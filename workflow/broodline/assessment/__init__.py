"""What a study has concluded: decided once, saved, and then only read."""
