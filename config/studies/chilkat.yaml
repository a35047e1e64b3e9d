title: Chilkat Lake sockeye
description: >-
  Sonar counts, with a weir and mark-recapture estimates as indices, from 1976 to 2022. Published values are
  those of the Alaska Department of Fish and Game's analysis of 2023.
question: goal
pdf: false
hindcast_models: forecast
fish: catalog:chilkat/chilkat_sockeye.csv
columns: {S_obs: DS, catch: hbelow, n_age4_obs: x4, n_age5_obs: x5, n_age6_obs: x6}
indices:
  mr: {column: mr, cv: mr.cv}
  weir: {column: weir, cv: weir.cv}
productivity: [constant, random_walk]
featured: constant-base

goal: {recruitment: mean}
scenarios:  # examples, not proposals
  Fixed rate: {harvest_rule: {rate: 0.45}}
  Fixed escapement: {harvest_rule: {escapement: 90000}}
  Ramp: {harvest_rule: {rate: 0.5, ramp: [60000, 180000]}}

published:
  alpha: {median: 2.86, lower: 1.76, upper: 4.86}
  phi: {median: 0.41}
  sigma_process: {median: 0.57}
  q[mr]: {median: 1.60}
  q[weir]: {median: 0.74}
  S_MSY: {median: 83400, lower: 56300, upper: 204200}
  U_MSY: {median: 0.45}
  S_MSY_mean: {median: 96300}
  U_MSY_mean: {median: 0.52}
