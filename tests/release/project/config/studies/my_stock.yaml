title: My stock
family: spawner_recruit
fish: data/simulated_fish.csv
simulated: true
recruitment: ricker
hindcast_years: 0
covariates:
  peak_flow: {source: data/simulated_flow.csv, lag: 0, units: ft3/s}
candidates: {flow: [peak_flow]}
scenarios:
  No harvest: {harvest_rate: 0}
