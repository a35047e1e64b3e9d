title: Interior Columbia spring and summer Chinook
description: Twenty-nine populations of the Snake and upper Columbia rivers, fitted together.
question: status
pdf: false
fish: catalog:interior_columbia/fish_data.txt
pooling: partial
shared_count_error: true  # Secesh's own data cannot tell its counting error from its process error
recruitment: beverton_holt
sampler: {thin: 6, max_treedepth: 5, adapt_delta: 0.6}  # many short paths cost least here
viability: {years: 50, quasi_extinction: 50, reproductive_failure: 10, draws: 500, runs: 10}
