# The sentences of a memo's methods, and its terms: those of its family, and then of each table that it has.
families:
  spawner_recruit:
    method: A statistical model related the spawners of each year to the adults that they produced, allowing for good and bad years.
    terms: &curve >-
      A brood is the offspring of one year's spawners, and its recruits are those that return as adults. Productivity is the recruits for each
      spawner when the river is uncrowded, and capacity is the number of spawners that just replace themselves.
  spawner_smolt:
    method: A statistical model followed the fish from spawners to young that go to sea, and from those to returning adults.
    terms: Smolts are young fish on their way to sea. Productivity is the young for each spawner when the river is uncrowded.
  counts: {method: "Only counts of spawners were available, so no population model was fitted."}
  returns: {method: "The analysis rests on past returns, and no population model was fitted."}
  viability:
    method: Past runs were rebuilt from the counts, related to their parents' numbers, and projected forward many times under each scenario.
    terms: *curve
  life_cycle:
    method: A statistical model estimated survival at each stage of life, and joined the stages to give the population's rate of growth.
    terms: A redd is a salmon's nest. Smolts are young fish on their way to sea. A growth rate over one means that the population is growing.
  mark_recapture:
    method: >-
      A statistical model estimated survival and breeding from the years in which each tagged fish was found, allowing for those that were alive
      but missed.
  occurrence:
    method: Statistical models related the presence of redds in each reach to its habitat, and were tested on places that they had not seen.
    terms: A redd is a salmon's nest.
tables:
  goals:
    method: Where the data allow, the goal is the range of spawners with a good chance of a high yield, and it never begins under a safe floor.
    terms: >-
      Escapement is the number of fish left to spawn. Yield is the catch that can be taken year after year. Overfishing here means leaving too
      few spawners for a high yield.
  percentile_goal:
    method: A goal from past counts follows Alaska's percentile method, which takes a middle range of the escapements that have been seen.
  status_by_year:
    method: Status follows the rapid method of Fisheries and Oceans Canada, which looks at the last generation's spawners and their trend.
    terms: >-
      Green, amber and red mean good, doubtful and poor condition, and benchmarks are the numbers of spawners that divide them. A geometric
      mean is an average that one very large year does not sway.
  next_year:
    method: The forecast averages several simple methods, each weighted by how well it forecast past years.
  in_season:
    method: It was updated with this season's daily counts, by the timing of past runs.
  effects:
    method: An effect of a river or ocean condition is claimed only if it is too clear to be chance, given how many were tried.
    terms: A covariate is a river or ocean condition that was tested.
  forecast:
    terms: A future is one simulated run of the years ahead.
  objectives:
    method: The chance of an objective is the share of many simulated futures that meet it.
    terms: A future is one simulated run of the years ahead.
  viability:
    terms: Quasi-extinction is a fall to so few fish that the population is unlikely to recover.
