title: Bristol Bay sockeye
description: Returns by age to eight rivers from 1963, each fitted alone and forecast together.
question: forecast
pdf: false
fish:
  - catalog:bristol_bay/ReturnsByAge_WideFormat.csv
  - catalog:bristol_bay/Spawners_WideFormat.csv
hindcast_years: 3
