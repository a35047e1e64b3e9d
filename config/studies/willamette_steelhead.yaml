title: Willamette winter steelhead and sea lions
description: >-
  The 100-year risk to four populations from sea lions at Willamette Falls. The method is that of Falcy
  (2017), Population viability of Willamette River winter steelhead; the data, 1985-2016, are NOAA's.
question: status
pdf: false
family: viability
adapter: willamette_steelhead
files:
  populations: willamette_steelhead/SPS_Master_2016.csv
  falls: willamette_steelhead/Steelhead-Upper-Willamette-River-DPS-UWsthd2020.csv

age_shares: {4: 0.48, 5: 0.41, 6: 0.11}
recruitment: [ricker, beverton_holt]
shared: [nothing, variance, productivity]
errors: [independent, ar1_year]
bounds: {alpha_min: 1, alpha_max: 200, beta_max: 0.1, sigma_max: 4}
featured: ricker-shared_productivity  # his model 3; risks are from the weighted average

future: {productivity: long_run}  # as he had it
viability: {years: 100, quasi_extinction: 100, years_below: 4, reproductive_failure: 100, draws: 1000, runs: 100}
scenarios:
  No sea lions: {mortality: 0}
  2015 sea lions: {mortality: 0.13}
  2016 sea lions: {mortality: 0.24}
  2017 sea lions (rate inferred): {mortality: 0.35}
