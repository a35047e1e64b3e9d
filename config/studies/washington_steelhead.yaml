title: Washington coast steelhead
description: Six populations with repeat spawners, fitted together.
question: status
pdf: false
fish: catalog:washington_steelhead/IPM_fish_dat_all.csv
ignore: [F_rate_NA]
pooling: partial
sampler: {max_treedepth: 5}  # a path of twice the cost goes little further
viability: {years: 50, draws: 500, runs: 10}
