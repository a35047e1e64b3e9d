title: Fraser River sockeye
description: >-
  The nineteen forecast stocks from 1948, each fitted alone and forecast together. Every brood is used, even
  those that the table's keepers flag to leave out of spawner-recruit fits.
question: forecast
pdf: false
hindcast_models: forecast
ignore: [stock_broodyr_age, exclude_SR_modelling_recruits]
fish: catalog:fraser_sockeye/Stock-recruit-Data_Detailed-Format.csv
populations: [Early Stuart, Late Stuart, Stellako, Bowron, Raft, Quesnel, Chilko, Seymour, Late Shuswap,
              Birkenhead, Cultus, Portage, Weaver, North Barriere, Scotch, Gates, Nadina, Pitt, Harrison]
recruitment:  # the stocks that the test finds cyclic; the rest have Ricker's curve alone
  Late Shuswap: &cyclic [ricker, larkin]
  Late Stuart: *cyclic
  Portage: *cyclic
  Quesnel: *cyclic
  Scotch: *cyclic
  Seymour: *cyclic
hindcast_years: 3
