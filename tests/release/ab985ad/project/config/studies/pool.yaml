fish: data/simulated_pool.csv
simulated: true
title: A pool
pooling: partial
recruitment: ricker
hindcast_years: 0
pdf: false
viability: {years: 20, draws: 50, runs: 4, quasi_extinction: 1500}
