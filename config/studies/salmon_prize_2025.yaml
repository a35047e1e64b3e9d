title: Sockeye of the 2025 Salmon Prize
description: Fourteen stocks of Bristol Bay, the Columbia and the Fraser, with the returns to 2024 that the entrants had.
question: forecast
pdf: false
family: returns
fish: catalog:salmon_prize_2025/Combined_Return_Bristol_Columbia_Fraser.csv
