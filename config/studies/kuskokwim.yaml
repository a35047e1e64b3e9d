title: Kuskokwim River Chinook
description: >-
  Thirteen substocks that are caught in one fishery, from 1976 to 2017. The published values are from Staton and
  others (2020), for their model with one SD and one correlation, in which ages vary by brood.
question: goal
pdf: false
fish:
  - file: catalog:kuskokwim/S_Ests_Oct_18.csv
    columns: {S_obs: mean, cv_S: cv}
    where: {obs: 1}  # the other rows are not counts
    ignore: [median]
  - {file: "catalog:kuskokwim/H_Ests_Oct_18.csv", columns: {catch: mean, cv_catch: cv}}
  - {file: "catalog:kuskokwim/Age_Comp_Data.csv", ignore: ["n"]}
fishery: shared
errors: ar1

# These rules are examples, and not the Department's.
scenarios:
  Half the run: {harvest_rule: {rate: 0.5}}
  Escapement of 60,000: {harvest_rule: {escapement: 60000, max_rate: 0.7}}
  Subsistence first: {harvest_rule: {escapement: 60000, max_rate: 0.7, least_catch: 20000}}

published:
  mixed_S_MSY: {median: 41500, lower: 25200, upper: 64900}
  mixed_U_MSY:
    median: 0.48
    lower: 0.32
    upper: 0.62
    why: &weak Their priors give more weight to weak stocks than ours do, which lowers their harvest rates.
  U_10_overfished: {median: 0.23, why: *weak}
  U_30_overfished: {median: 0.34, why: *weak}
  U_50_overfished: {median: 0.45, why: *weak}
