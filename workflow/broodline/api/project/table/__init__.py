"""The fish tables of a study: what the Table screen shows of them, and the changes that it makes."""
