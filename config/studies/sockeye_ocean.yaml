title: Sockeye and the ocean
description: >-
  The 47 stocks of Connors and others (2020), pooled as spawner-recruit pairs. Each has its own sea temperature and its own
  pink salmon, and its slopes vary about the mean of its ocean region.
question: conditions
pdf: false
hindcast_years: 0
fish: catalog:sockeye_ocean/master_brood_table_covar.csv
shape: pairs
columns: {pop: Stock, brood_year: BY, S_obs: S, recruits: R}
pooling: partial
slopes: by_population
groups: Ocean.Region
covariates:
  sst: {source: "catalog:sockeye_ocean/master_brood_table_covar.csv", column: early_sst, label: early sea temperature}
  pinks: {source: "catalog:sockeye_ocean/master_brood_table_covar.csv", column: np_pinks_sec, label: pink salmon abundance}
candidates: all
