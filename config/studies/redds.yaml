title: Where Chinook salmon build redds
description: >-
  The 1,080 occurrence models of Jacobs (2021), chapter 2. Its data are not public, so these 772 reaches and
  21 years are simulated from the printed best model.
question: conditions
pdf: false
family: occurrence
adapter: redds
simulated: true
files:
  records: simulated/redds/records.csv
  reaches: simulated/redds/reaches.csv

labels:
  D50: grain size
  S: slope
  V: unconfined valley
  Q: summer flow
  T: August temperature
  dT: the year's departure in temperature
  F0: area burnt that year
  F3: area burnt in three years
  F5: area burnt in five years
  N_basin: redds in the basin
  N_segment: redds in the segment
  N_population: redds in the population
logged: [D50, Q]
hypotheses:  # every way of taking one from each group: 24 x 3 x 3 x 5. The printed best is m10-3-1-4
  habitat:
    - S + Q + Q^2
    - D50 + D50^2 + V
    - (D50 + D50^2) * V
    - (D50 + D50^2) * V + Q + Q^2
    - D50 + D50^2 + (Q + Q^2) * V
    - (D50 + D50^2 + Q + Q^2) * V
    - S * N_basin + Q + Q^2
    - (D50 + D50^2) * N_basin + V
    - (D50 + D50^2) * (V + N_basin)
    - (D50 + D50^2) * (V + N_basin) + Q + Q^2
    - (D50 + D50^2) * N_basin + (Q + Q^2) * V
    - (D50 + D50^2) * (V + N_basin) + (Q + Q^2) * V
    - S * N_segment + Q + Q^2
    - (D50 + D50^2) * N_segment + V
    - (D50 + D50^2) * (V + N_segment)
    - (D50 + D50^2) * (V + N_segment) + Q + Q^2
    - (D50 + D50^2) * N_segment + (Q + Q^2) * V
    - (D50 + D50^2) * (V + N_segment) + (Q + Q^2) * V
    - S * N_population + Q + Q^2
    - (D50 + D50^2) * N_population + V
    - (D50 + D50^2) * (V + N_population)
    - (D50 + D50^2) * (V + N_population) + Q + Q^2
    - (D50 + D50^2) * N_population + (Q + Q^2) * V
    - (D50 + D50^2) * (V + N_population) + (Q + Q^2) * V
  temperature: [none, T + T^2, (T + T^2) * dT]
  fire_now: [none, F0, F0 * V]
  fire_past: [none, F3, F3 * V, F5, F5 * V]

# Round figures for illustration: the dissertation's downscaled projections are not public.
scenarios:
  "2040": {T: {add: 1.4}, Q: {multiply: 0.8}}
  "2080": {T: {add: 2.5}, Q: {multiply: 0.65}}
  more fire: {F0: {add: 1.25}, F3: {add: 2.1}, F5: {add: 2.6}}
