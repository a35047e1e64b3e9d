title: Fraser River pink salmon
description: >-
  The odd-year line from 1959 to 2023, with CVs on spawners and harvest. Published values are those of
  Fisheries and Oceans Canada's Research Document 2024/063.
question: goal
pdf: false
hindcast_models: forecast
fish: catalog:fraser_pink/fr_pk_spw_har.csv
ages: [2]
productivity: [constant, random_walk]
featured: constant-base

published:
  alpha: {median: 3.94, lower: 3.02, upper: 5.02, interval: 0.8}
  S_MSY_80: {median: 4600000, lower: 3640000, upper: 6110000, interval: 0.8}
  S_gen: {median: 1720000, lower: 1100000, upper: 2700000, interval: 0.8}
  U_MSY: {median: 0.56}
