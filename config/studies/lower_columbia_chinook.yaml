title: Lower Columbia River Chinook
description: Spawners and their wild shares in each river and run, as NOAA compiled them for its five-year review.
question: status
pdf: false
family: counts
fish: catalog:lower_columbia_chinook/Lower_Columbia_River_Chinook.csv
columns: {pop: [COMMON_POPULATION_NAME, RUN_TIMING], year: BROOD_YEAR}
ignore: [AGE_1_RETURNS, AGE_2_RETURNS, AGE_3_RETURNS, AGE_4_RETURNS, AGE_5_RETURNS, AGE_6_RETURNS, AGE_7_RETURNS]
generation: 4
counts: absolute
