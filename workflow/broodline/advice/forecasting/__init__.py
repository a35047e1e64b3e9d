"""Next year's return from an ensemble. Row t of any forecast here is made from rows before t alone."""
