"""What the rules and commands share: wiring, retrieval, checking, locks and the console."""
