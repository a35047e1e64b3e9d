title: Middle Fork Salmon River Chinook and the Snake River dams
description: >-
  Redd counts of 1995-2016 at three spatial scales, with survival through eight dams and the ocean.
  After chapter 4 of the dissertation of Jacobs (2021).
question: status
pdf: false
family: life_cycle
adapter: middle_fork
files:
  inputs: middle_fork/data.prep.12.RData

scales: [unit, population, basin]  # 23 segments, 8 populations, 2 sub-basins
carcass_scale: population
unsurveyed_as_zero: true
return_lags: [4, 5]  # fish of age 4 return 4 years after their brood; the published code has 5
overdispersed_ages: true
count_year_effect: true
as_published:
  return_lag: 5
  tag_scale: 0.095  # to the dissertation's number of tags
  first_tag_year: 2000  # not printed: chosen from the printed marine survivals
  hindcast_means: {unit: 2.2, population: 2.6, basin: 2.665}
featured: unit-lag4

dams: 8
removable_dams: 4

# Smolts go to sea two years after their brood.
covariates:
  pdo_september: {source: "pdo:jisao", begin: "09-01", end: "09-30", lag: 2}
  upwelling_april: {source: "upwelling:45N", begin: "04-01", end: "04-30", lag: 2}
  pdo_four_summers: {source: "pdo:jisao", begin: "05-01", end: "07-31", lag: 1, years: 4}
centred: [upwelling_april]
