title: Interior Fraser coho
description: >-
  Five conservation units, each fitted alone with the log of smolt-to-adult survival. The objective, and the grid of
  harvest rates and survivals, are those of Fisheries and Oceans Canada.
question: recovery
pdf: false
hindcast_years: 0
fish:
  - file: catalog:interior_fraser_coho/IFCoho_SRbyCU.csv
    shape: brood_table
    age_values: fish
    columns: {pop: CU_Name, brood_year: BroodYear, n_age3_obs: Age_3_Recruits, n_age4_obs: Age_4_Recruits}
    ignore: [CU_ID, Spawners, Recruits, STAS_Age_3, STAS_Age_4, ER_Age_3, ER_Age_4]
  - file: catalog:interior_fraser_coho/IFCoho_escpByCU.csv
    columns: {pop: CU_Name, year: ReturnYear, S_obs: Escapement}
    ignore: [MU_Name, CU_ID]
covariates:
  survival: {source: "catalog:interior_fraser_coho/STAS.csv", time: brood_year, column: stas, transform: log,
             label: smolt-to-adult survival}

objectives:
  Rebuilt: {spawners: 41100, by: 2031, summed: true, chance: 0.75}
grid:
  harvest_rate: [0, 0.125, 0.3, 0.5]
  covariates.survival.centre: [0.003, 0.007, 0.01, 0.016, 0.021, 0.04]
needed: [productivity, capacity, harvest_rate, covariates.survival.centre]
