"""One module a rule, under the rule's name. Each has a `run` that takes the words of its command."""
