"""One module a kind of job. Each has a `run` that takes the words of its rule's command."""
