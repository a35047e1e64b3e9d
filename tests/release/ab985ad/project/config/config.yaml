studies: [lone, counts, pairs, pool]
engine: embedded
seed: 1
offline: true
sampler: {chains: 2, draws: 400, thin: 3}
