"""From a grid to a fish table: what each column means, ages, and the table's shape."""
