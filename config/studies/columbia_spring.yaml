title: Columbia River upriver spring Chinook
description: The returns of the broods from 1978, by age. Jacks help to predict, but the forecast is of adults.
question: forecast
pdf: false
family: returns
fish: catalog:columbia_spring/UpriverSprings.csv
forecast_ages: [4, 5, 6]
