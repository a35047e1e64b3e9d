# The paragraphs of a methods section. A topic is a family, a curve, a kind of errors, or one of these two lists.
options: [indices, age_drift, overdispersed_ages, selectivity, hatchery_success]  # study keys
tables: [convergence, loo_points, goals, percentile_goal, status_by_year, next_year, tradeoff, harvest_rules, risk_against_mortality, review]

topics:
  spawner_recruit:
    text: >-
      The model is a state-space spawner-recruit model with ages. It estimates the true spawners and recruits of each year together with
      the curve that links them. Counts of spawners are lognormal about the true number, and age samples are multinomial. Each brood's
      shares at age are Dirichlet about their means. Any covariates are standardised, and act on log productivity.
    cites: [scheuerell_2019, scheuerell_2020]
  pairs:
    text: >-
      Spawners and recruits were given as pairs, and the curve was fitted to them as a Bayesian regression with lognormal errors. The spawners
      were taken as exact unless the table states their error.
  ricker: {text: "Under Ricker's curve, S spawners give a median of alpha S exp(-beta S) recruits."}
  beverton_holt: {text: "Under the Beverton-Holt curve, S spawners give a median of alpha S / (1 + beta S) recruits."}
  hockey_stick: {text: "Under the hockey stick, S spawners give the lesser of alpha S and alpha / beta recruits. Its corner is rounded by 3.4%."}
  larkin: {text: "Larkin's curve is Ricker's, but the spawners of the three years before a brood also depress it."}
  ar1: {text: "With AR(1) errors, a share phi of each brood's error in log recruits carries over to the next."}
  ma1: {text: "With MA(1) errors, a share phi of each brood's new shock carries over to the next brood, and no further."}
  independent: {text: "With independent errors, each brood's own error in log recruits is unrelated to the last one's."}
  random_walk: {text: "In the models whose productivity drifts, its log is a random walk over the broods."}
  pooled:
    text: >-
      The populations were fitted together. Their productivities, scales of crowding and age shares vary about common means, and they share
      an effect of each brood year on recruitment and on ages.
  pooled_pairs:
    text: >-
      The populations were fitted together. Their productivities, scales of crowding and SDs vary about common means, and they share
      an effect of each brood year on recruitment.
  slopes:
    text: >-
      Each set of covariates was fitted with slopes that all the populations share, and with slopes that are normal among populations
      about a common mean.
  groups:
    text: >-
      Each group of populations has its own mean slopes, and its own effect of each brood year beside the one that all share. A difference
      between groups was claimed only after a Bonferroni correction for all the pairs of groups and all the covariates.
  both_productivities:
    text: >-
      Each model was also fitted with independent productivities, which each have a lone stock's prior. The results are from whichever fit
      overfishes a tenth of the stocks at the lower harvest rate.
  shared:
    text: The catch is the sum over the populations, which share one harvest rate a year.
    cites: [staton]
  indices: {text: "Each index of spawners is lognormal about a fixed proportion of them, which was estimated."}
  age_drift: {text: "The mean age shares drift as a random walk."}
  overdispersed_ages: {text: "Age samples were allowed to vary more than a multinomial sample of their size would."}
  selectivity: {text: "The fishery takes each age at a stated share of the full harvest rate."}
  hatchery_success: {text: "A hatchery spawner counts as a stated fraction of a wild one."}
  counts: {text: "Only counts of spawners were available, so no population model was fitted."}
  returns: {text: "The forecast rests on past returns, and no population model was fitted."}
  spawner_smolt:
    text: >-
      The model is a hierarchical state-space model that follows each population from spawners to smolts, and from smolts to returning adults.
    cites: [buhle]
  viability:
    text: Spawner-recruit curves were fitted to the reconstructed runs, and projected forward under each scenario.
    cites: [falcy]
  life_cycle:
    text: Survival was estimated for each stage of life, and the stages were joined to give each population's rate of growth.
    cites: [jacobs]
  mark_recapture:
    text: A mark-recapture model estimated survival and the chance of breeding from each fish's history of captures.
    cites: [jacobs]
  occurrence:
    text: The occurrence of redds was related to habitat by logistic models, which were fitted by maximum likelihood and ranked by AIC.
    cites: [jacobs]
  convergence:
    text: >-
      The models were written in Stan and sampled with its No-U-Turn sampler. Each fit was checked for its R-hat, its effective
      sample size and its divergent draws, and one that failed has no part in the answers.
    cites: [rhat]
  loo_points:
    text: >-
      The models were compared by how well they predict observations that were left out, and the results average them by
      pseudo-BMA+ weights.
    cites: [loo, yao]
  goals:
    text: >-
      Reference points were computed for each posterior draw. Where the data identify the curve, the escapement goal is the range of
      spawners that has the stated chance of sustaining the stated share of the maximum yield, raised to any floor. A red stock, or one
      that may always have been overfished, has none. The advised harvest rate is the lower quartile of the rate for the most yield, at the
      least of the productivity of the long run, of the last ten broods and of the last five.
  percentile_goal:
    text: A percentile goal is a range between two percentiles of the past counts, chosen by their contrast and their error.
    cites: [clark]
  status_by_year:
    text: >-
      Status is Canada's rapid status. It judges the last generation's spawners, wild ones where origin is known, by their number, their trend and any benchmarks that the
      data identify.
    cites: [pestal]
  next_year:
    text: >-
      Next year's return is a weighted average of simple forecasts, such as regressions on the younger siblings of each age. The weights and
      the width of the interval come from the errors of past forecasts, each made from the years before it.
  tradeoff:
    text: >-
      For each harvest rate, the stocks' catches and spawners at equilibrium were summed draw by draw. A stock is overfished if the rate is
      over its own U_MSY. The advised rate is for a productivity that allows for recent broods. It is the greatest at which a quarter of the
      stocks at most are expected to be overfished, and at which the chances of losing any one stock, and of passing the rate for the most yield,
      are each at most a quarter.
    cites: [staton]
  harvest_rules: {text: "Harvest rules were tried on simulated futures, with errors both in forecasting the run and in taking the catch."}
  objectives: {text: "The chance of an objective is the share of simulated futures that meet it. Every scenario was run on the same random numbers."}
  risk_against_mortality: {text: "The risk of quasi-extinction is the share of simulated futures in which spawners stay under the stated threshold."}
  review: {text: "The models were fitted again to the data up to each earlier review, and those fits were set beside today's."}

references:
  buhle: "Buhle, E., Bentley, K., Buehrens, T., Scheuerell, M., Hillson, T., and others. 2020. Fitting integrated population models to Lower Columbia River chum salmon monitoring data. Draft."
  clark: "Clark and others. 2014. The percentile approach to escapement goals, of the Alaska Department of Fish and Game."
  falcy: "Falcy, M. 2017. Population viability of Willamette River winter steelhead: an assessment of the effect of sea lions at Willamette Falls. Oregon Department of Fish and Wildlife."
  jacobs: "Jacobs, G. R. 2021. Population-level consequences of environmental variation for migratory fishes. PhD dissertation, University of Georgia."
  loo: "Vehtari, Gelman and Gabry. 2017. Statistics and Computing 27: 1413-1432. doi:10.1007/s11222-016-9696-4"
  pestal: "Pestal and others. 2023. The rapid status approximation, of Fisheries and Oceans Canada."
  rhat: "Vehtari and others. 2021. Bayesian Analysis 16: 667-718. doi:10.1214/20-BA1221"
  scheuerell_2019: "Scheuerell, M. D. 2019. Development and application of an integrated population model for Chinook salmon in the Willamette River basin. Draft report for the U.S. Army Corps of Engineers."
  scheuerell_2020: "Scheuerell, M. D., Ruff, C. P., Anderson, J. H., and Beamer, E. M. 2020. An integrated population model for estimating the relative effects of natural and anthropogenic factors on a threatened population of Pacific trout. Manuscript."
  staton: "Staton and others. 2020. The mixed-stock spawner-recruit analysis of Kuskokwim River Chinook."
  yao: "Yao and others. 2018. Bayesian Analysis 13(3). doi:10.1214/17-BA1091"
