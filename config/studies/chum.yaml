title: Lower Columbia River chum
description: >-
  Twelve populations of chum salmon, 2001-2019, from spawners through eggs and smolts. After Buhle,
  Bentley, Buehrens, Scheuerell and Hillson (2020), Fitting integrated population models to Lower
  Columbia River chum salmon monitoring data.
question: forecast
pdf: false
family: spawner_smolt
adapter: chum
files:
  adults: chum/Data_ChumSpawnerAbundance_2019-12-12.csv
  samples: chum/Data_ChumSpawnerBioData_2019-12-12.csv
  smolts: chum/Data_ChumJuvenileAbundance_2020-06-09.csv
  fecundity: chum/Data_ChumFecundity_fromHatcheryPrograms_2017-01-25.csv
  locations: chum/Location.Reach_Population.csv
  dispositions: chum/Disposition_HW.csv
  hatcheries: chum/Hatchery_Programs.csv

# The adapter also supplies the `moved` table: adults put in Duncan Creek's spawning channel.
upstream: {Grays_MS: [Grays_WF, Grays_CJ]}

smolt_age: 1
recruitment: [exponential, beverton_holt, ricker]
as_published: {recruitment: [beverton_holt, exponential, ricker]}
featured: beverton_holt
# A path of twice the cost goes little further. Chains that need more draws run on.
sampler: {max_treedepth: 7}

# A gain in fresh water against the same gain at sea.
scenarios:
  A fifth more smolts for each spawner: {productivity: 1.2}
  A fifth more room for smolts: {capacity: 1.2}
  A fifth more marine survival: {marine_survival: 1.2}

# Those of the authors' program when the printed fits ran, in July 2020. Its uniform priors on the
# two mean survivals are in as_published alone; the candidates have the family's defaults.
priors:
  mu_E: {dist: normal, mean: 2500, sd: 500}
  sigma_E: {dist: normal, mean: 500, sd: 1000}
  typical_Emax: {dist: lognormal, median: 7389056, sd_log: 5}  # exp(2) million eggs
  sigma_Emax: &vague {dist: half_normal, sd: 5}
  sigma_pop_EM: *vague
  sigma_year_EM: *vague
  sigma_EM: *vague
  sigma_year_MS: *vague
  sigma_MS: *vague
  sigma_pop_p: *vague
  sigma_p: *vague
  sigma_tau_S: *vague
  sigma_tau_M: *vague
  mu_tau_S: {dist: half_normal, sd: 1}
  mu_tau_M: {dist: half_normal, sd: 1}
