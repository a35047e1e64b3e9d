# config/README.md explains each key. Any can be set for one run: --config studies=[example] seed=2
studies: [example, willamette, skagit, chum, willamette_steelhead, middle_fork, sturgeon, redds]
engine: auto
seed: 1
sampler: {}
offline: false
mirrors: [resources/mirror, ../shared/data]
