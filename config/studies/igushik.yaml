title: Igushik River sockeye
description: >-
  The Alaska Department of Fish and Game's run table, from 1963 to 2023. The published values are from its
  reviews of the goal, which used the broods up to 2005 and up to 2015. Those were complete in 2013 and 2023.
question: goal
pdf: false
fish: catalog:igushik/data_Igushik.rda
review: [2003, 2008, 2013]
goal:
  present: {1984: [150000, 250000], 2001: [150000, 300000], 2015: [150000, 400000]}

published:
  log_alpha: {median: 1.42, lower: 0.99, upper: 1.85, interval: 0.9}
  phi: {median: 0.54}
  sigma_process: {median: 0.66}
  S_MSY: {median: 382000, lower: 286000, upper: 575000, interval: 0.9}
  log_alpha in 2013: {quantity: log_alpha, review: 2013, median: 1.34, lower: 0.89, upper: 1.79, interval: 0.9}
  phi in 2013: {quantity: phi, review: 2013, median: 0.54}
  sigma_process in 2013:
    quantity: sigma_process
    review: 2013
    median: 0.69
    why: Their regression takes errors of counting to be variation in recruitment, and our model estimates them apart.
  S_MSY in 2013: {quantity: S_MSY, review: 2013, median: 361000, lower: 256000, upper: 570000, interval: 0.9}
