title: Upper Grande Ronde spring Chinook
description: >-
  One population of the Interior Columbia, fitted alone, whose spawners have lately been mostly hatchery fish.
  Its hatchery stops, goes on or doubles.
question: status
pdf: false
fish: catalog:interior_columbia/fish_data.txt
populations: [Upper Grande Ronde]
recruitment: beverton_holt
hindcast_years: 0
viability: {years: 50, quasi_extinction: 50, reproductive_failure: 10, draws: 500, runs: 10}

# The table shows the wild broodstock and the hatchery spawners, and the report gives them in these terms.
# It does not show the hatchery fish in the broodstock. As many as the wild ones are supposed here, and PNI rests on that.
scenarios:
  Hatchery stops: {hatchery: none}
  Hatchery goes on: {hatchery: {broodstock: 70, returns_each: 5.5, wild_share: 0.5, most_taken: 0.5}}
  Hatchery doubles: {hatchery: {broodstock: 140, returns_each: 5.5, wild_share: 0.5, most_taken: 0.5}}
