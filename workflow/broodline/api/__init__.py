"""What `import broodline` offers: docs/python.md."""
