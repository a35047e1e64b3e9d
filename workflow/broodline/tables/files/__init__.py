"""From a file's bytes to a grid of cells: encodings, workbooks, headers, notes and totals."""
