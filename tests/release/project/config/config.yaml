studies: [my_stock]
engine: embedded
seed: 1
offline: true
folds: 0
sampler: {chains: 2, warmup: 150, draws: 50, thin: 1, retries: 0}
