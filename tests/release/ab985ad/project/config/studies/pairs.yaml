fish: data/simulated_pairs.csv
simulated: true
title: Pairs
recruitment: ricker
pdf: false
