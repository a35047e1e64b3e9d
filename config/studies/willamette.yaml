title: Willamette River spring Chinook
description: >-
  Natural-origin spring Chinook salmon, 1999-2017, against 32 summaries of the flow at Salem, Oregon.
  After Scheuerell (2019), Development and application of an integrated population model for
  Chinook salmon in the Willamette River basin.
question: conditions
pdf: false
family: spawner_recruit
adapter: willamette
files:
  escapement: willamette/chin_esc.csv
  ages: willamette/chin_agecomp.csv
  harvest: willamette/chin_harv.csv

recruitment: ricker
errors: ar1
candidates: each
as_published: {recruitment: ricker, errors: ma1, covariates: [smolt2_feb_apr_max]}
featured: as_published

# Those behind the published numbers.
priors:
  alpha: {dist: half_normal, sd: 10}
  inverse_beta: {dist: half_normal, sd: 31623}
  gamma: {dist: normal, mean: 0, sd: 10}
  phi: {dist: uniform}
  sigma_process: {dist: half_normal, sd: 7.07, of: variance}
  sigma_obs: {dist: half_normal, sd: 31.6, of: variance}
  age_shares: {dist: dirichlet, weights: [2, 20, 20, 1]}
  age_precision: {dist: half_normal, sd: 10}
  early_returns: {dist: lognormal, sd_log: 2}

# Not in the paper.
viability: {quasi_extinction: 100, reproductive_failure: 100, runs: 20}
scenarios:
  Spring peak flow 20% lower: {covariates: {smolt2_feb_apr_max: {multiply: 0.8}}}
  Cap on spring flows: {flow: {source: "usgs:14191000", at_most: 90000, begin: "02-01", end: "04-30"}}
  Floor on summer flows: {flow: {source: "usgs:14191000", at_least: 7000, begin: "07-01", end: "09-30"}}
  Harvest of 10%: {harvest_rate: 0.1}

# Statistics of 7-day mean flow, in whole ft3/s, in the order of the authors' covariate file.
covariate_defaults: {source: "usgs:14191000", mean_days: 7, round: 0}
covariates:
  prespawn_nov_mar_max:      {stage: prespawn, stat: max, begin: "11-01", end: "03-31", lag: -1}
  prespawn_nov_mar_median:   {stage: prespawn, stat: median, begin: "11-01", end: "03-31", lag: -1}
  prespawn_apr_jun_min:      {stage: prespawn, stat: min, begin: "04-01", end: "06-30", lag: 0}
  prespawn_apr_jun_median:   {stage: prespawn, stat: median, begin: "04-01", end: "06-30", lag: 0}
  prespawn_apr_jun_max:      {stage: prespawn, stat: max, begin: "04-01", end: "06-30", lag: 0}
  prespawn_apr_jun_range:    {stage: prespawn, stat: range, begin: "04-01", end: "06-30", lag: 0}
  prespawn_apr_min:          {stage: prespawn, stat: min, begin: "04-01", end: "04-30", lag: 0}
  prespawn_may_min:          {stage: prespawn, stat: min, begin: "05-01", end: "05-31", lag: 0}
  prespawn_may_max:          {stage: prespawn, stat: max, begin: "05-01", end: "05-31", lag: 0}
  prespawn_jul_sep_min:      {stage: prespawn, stat: min, begin: "07-01", end: "09-30", lag: 0}
  prespawn_jul_sep_median:   {stage: prespawn, stat: median, begin: "07-01", end: "09-30", lag: 0}
  incubation_nov_mar_max:    {stage: incubation, stat: max, begin: "11-01", end: "03-31", lag: 0}
  incubation_nov_mar_median: {stage: incubation, stat: median, begin: "11-01", end: "03-31", lag: 0}
  smolt1_apr_jun_min:        {stage: 1+ outmigrants, stat: min, begin: "04-01", end: "06-30", lag: 1}
  smolt1_apr_jun_median:     {stage: 1+ outmigrants, stat: median, begin: "04-01", end: "06-30", lag: 1}
  smolt1_apr_jun_max:        {stage: 1+ outmigrants, stat: max, begin: "04-01", end: "06-30", lag: 1}
  smolt1_apr_jun_range:      {stage: 1+ outmigrants, stat: range, begin: "04-01", end: "06-30", lag: 1}
  smolt1_apr_min:            {stage: 1+ outmigrants, stat: min, begin: "04-01", end: "04-30", lag: 1}
  smolt1_may_max:            {stage: 1+ outmigrants, stat: max, begin: "05-01", end: "05-31", lag: 1}
  smolt1_may_min:            {stage: 1+ outmigrants, stat: min, begin: "05-01", end: "05-31", lag: 1}
  rearing_jul_sep_min:       {stage: rearing, stat: min, begin: "07-01", end: "09-30", lag: 1}
  rearing_jul_sep_median:    {stage: rearing, stat: median, begin: "07-01", end: "09-30", lag: 1}
  rearing_jul_sep_max:       {stage: rearing, stat: max, begin: "07-01", end: "09-30", lag: 1}
  rearing_jul_sep_range:     {stage: rearing, stat: range, begin: "07-01", end: "09-30", lag: 1}
  smolt2_feb_apr_max:        {stage: 2+ outmigrants, stat: max, begin: "02-01", end: "04-30", lag: 2}
  smolt2_feb_apr_median:     {stage: 2+ outmigrants, stat: median, begin: "02-01", end: "04-30", lag: 2}
  smolt2_feb_apr_min:        {stage: 2+ outmigrants, stat: min, begin: "02-01", end: "04-30", lag: 2}
  smolt2_feb_apr_range:      {stage: 2+ outmigrants, stat: range, begin: "02-01", end: "04-30", lag: 2}
  smolt2_apr_max:            {stage: 2+ outmigrants, stat: max, begin: "04-01", end: "04-30", lag: 2}
  smolt2_apr_median:         {stage: 2+ outmigrants, stat: median, begin: "04-01", end: "04-30", lag: 2}
  smolt2_apr_min:            {stage: 2+ outmigrants, stat: min, begin: "04-01", end: "04-30", lag: 2}
  smolt2_apr_range:          {stage: 2+ outmigrants, stat: range, begin: "04-01", end: "04-30", lag: 2}
