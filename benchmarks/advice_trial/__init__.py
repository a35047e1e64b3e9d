"""The trial of advice: what happens to the stocks of those who follow it. docs/trial.md has the results."""
