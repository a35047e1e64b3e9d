title: Canada's worked examples of rapid status
description: Six unnamed conservation units, with the generations and benchmarks that Fisheries and Oceans Canada gives them.
question: status
pdf: false
family: counts
fish: catalog:rapid_status/CU_Data_WorkedExamples.csv
columns: {pop: CU_ID, S_obs: SpnForAbd_Wild, S_trend: SpnForTrend_Wild}
ignore: [CU_Name, SpnForAbd_Total, SpnForTrend_Total, Recruits_Wild, Recruits_Total]
generation: {Case1: 4, Case2: 4, Case3: 4, Case4: 4, Case5: 4, Case6: 3}
counts: {Case1: absolute, Case2: absolute, Case3: index, Case4: index, Case5: absolute, Case6: absolute}
cyclic: false   # as published
benchmarks:
  Case1: {lower: 13651, upper: 26833}
  Case2: {lower: 4710, upper: 16946}
  Case6: {lower: 327, upper: 1099}
status_rules:
  Case2: {smooth: [long_trend, short_trend]}
  Case4: {smooth: [long_trend, short_trend]}
  Case6: {smooth: [short_trend], extra_years: 1}
