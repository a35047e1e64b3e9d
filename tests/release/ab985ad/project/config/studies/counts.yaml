fish: data/simulated_counts.csv
simulated: true
title: Counts alone
family: counts
generation: 4
pdf: false
