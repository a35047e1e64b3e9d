title: Fraser River sockeye
description: >-
  The nineteen forecast stocks from 1948, each fitted alone and forecast together. Every brood is used, even
  those that the table's keepers flag to leave out of spawner-recruit fits.
ignore: [stock_broodyr_age]
fish: catalog:fraser_sockeye/Stock-recruit-Data_Detailed-Format.csv
populations: [Early Stuart, Late Stuart, Stellako, Bowron, Raft, Quesnel, Chilko, Seymour, Late Shuswap,
              Birkenhead, Cultus, Portage, Weaver, North Barriere, Scotch, Gates, Nadina, Pitt, Harrison]
hindcast_years: 3
