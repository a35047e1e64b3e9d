title: Skagit River steelhead
description: >-
  Wild winter steelhead, 1978-2018, against winter and summer flow, the North Pacific Gyre Oscillation
  and hatchery releases. After Scheuerell, Ruff, Anderson and Beamer (2020), An integrated population
  model for estimating the relative effects of natural and anthropogenic factors on a threatened
  population of Pacific trout.
question: conditions
pdf: false
family: spawner_recruit
adapter: skagit
files:
  escapement: skagit/skagit_sthd_esc.csv
  ages: skagit/skagit_sthd_age.csv
  catch: skagit/skagit_sthd_catch.csv
  hatchery_survival: skagit/skagit_sthd_hsar.csv

recruitment: [ricker, beverton_holt]
errors: ar1
candidates: all
as_published:
  recruitment: beverton_holt
  errors: independent
  covariates: [winter_flow, summer_flow, npgo, hatchery_releases]
featured: as_published

# Rounded as the authors did. The provider revises the NPGO, so this is the edition that they used.
covariates:
  winter_flow: {source: "usgs:12178100", units: m3/s, stat: max, begin: "10-01", end: "03-31", lag: 0, round: 1}
  summer_flow: {source: "usgs:12178100", units: m3/s, stat: min, begin: "06-01", end: "09-30", lag: 1, round: 2}
  npgo: {source: "npgo:2018", stat: mean, lag: 2, round: 2}
  hatchery_releases: {source: "catalog:skagit/skagit_sthd_hrel.csv", units: smolts}  # already by brood year

# Those behind the published numbers.
priors:
  alpha: {dist: half_normal, sd: 10}
  beverton_holt:
    alpha: {dist: half_normal, sd: 31.6}
  inverse_beta: {dist: half_normal, sd: 31623}
  gamma: {dist: normal, mean: 0, sd: 10}
  phi: {dist: uniform}
  sigma_process: {dist: half_normal, sd: 7.07, of: variance}
  sigma_obs: {dist: half_normal, sd: 31.6, of: variance}
  age_shares: {dist: dirichlet, weights: [1, 10, 10, 5, 1, 1]}
  age_precision: {dist: half_normal, sd: 10}
  early_returns: {dist: lognormal, sd_log: 2}

# Not in the paper.
viability: {quasi_extinction: 100, reproductive_failure: 100, runs: 20}
scenarios:
  Winter floods 20% higher: {covariates: {winter_flow: {multiply: 1.2}}}
  Harvest of 25%: {harvest_rate: 0.25}
  A quarter more habitat: {capacity: {2019: 1, 2022: 1.25}}
  # The baseline has the releases of the broods whose productivity it keeps, most of them before 2012.
  Half the hatchery releases: {covariates: {hatchery_releases: {multiply: 0.5}}}
