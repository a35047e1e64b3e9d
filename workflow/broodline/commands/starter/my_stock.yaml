# Paths are relative to the project folder.
title: My stock
family: spawner_recruit

# One row a year, as CSV or .xlsx: year, S_obs (spawners), and the numbers of fish aged in columns
# such as n_age4_obs. Optional: catch or F_rate, B_take_obs, n_W_obs and n_H_obs, tau_S_obs, pop.
fish: data/simulated_fish.csv
simulated: true   # delete this line when `fish` is your own table
# ages: [2]       # instead of age columns, if all fish return at one age

recruitment: ricker   # or beverton_holt, or [ricker, beverton_holt]

# `lag` is the number of years from the brood year to the start of the window.
covariates:
  peak_flow: {source: data/simulated_flow.csv, lag: 0, units: ft3/s}
  # winter_peak: {source: "usgs:12178100", stat: max, begin: "10-01", end: "03-31", lag: 0}
  # npgo: {source: npgo, stat: mean, begin: "01-01", end: "12-31", lag: 2}
candidates: each   # no covariate, then one at a time; or `all`, or named sets

# Priors scale with your counts unless you set them.
# priors:
#   alpha: {dist: lognormal, median: 3, sd_log: 0.5}

# Changing these refits nothing.
scenarios:
  No harvest: {harvest_rate: 0}
  # Lower floods: {covariates: {peak_flow: {multiply: 0.8}}}

# These two save time. `broodline run pdf` saves the figures as PDF when you want them.
pdf: false
hindcast_models: forecast   # or `leading`, to test the best models with covariates on past years too
