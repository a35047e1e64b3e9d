title: A simulated river and its Chinook
description: >-
  The Willamette analysis on simulated flows and fish, where the answer is known. Of the 32 flow
  metrics only the peak flow in February-April, when two-year-old smolts leave, affects recruitment,
  and its model is the one shown in detail.
question: conditions
pdf: false
family: spawner_recruit
adapter: example
simulated: true
files:
  escapement: simulated/example/escapement.csv
  ages: simulated/example/ages.csv
  harvest: simulated/example/harvest.csv

recruitment: ricker
errors: ar1
candidates: each
featured: smolt2_feb_apr_max
hindcast_years: 3
sampler: {draws: 600}

scenarios:
  Spring peak flow 20% lower: {covariates: {smolt2_feb_apr_max: {multiply: 0.8}}}
  Harvest of 40%: {harvest_rate: 0.4}

covariate_defaults: {source: "simulated:river", mean_days: 7, round: 0}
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
