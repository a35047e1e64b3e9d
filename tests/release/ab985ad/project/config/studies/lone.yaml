fish: data/simulated_lone.csv
simulated: true
title: A lone stock
recruitment: ricker
hindcast_years: 1
pdf: false
covariates:
  peak_flow: {source: data/simulated_flow.csv, lag: 0, units: ft3/s}
goal: {present: [1000, 2000], run: 3000}
viability: {years: 20, draws: 50, runs: 5, quasi_extinction: 1500}
scenarios:
  No harvest: {harvest_rate: 0}
  -20% flow: {covariates: {peak_flow: {multiply: 0.8}}}
  Leave 1,500: {harvest_rule: {escapement: 1500}}
