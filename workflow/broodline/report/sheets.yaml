# The sheets of results.xlsx, by the table that each is made from. A header that is not here is made from its name.
sheets:
  summary:
    title: Summary
    about: The answers that open the report. A goal's ends are its lower and upper figures. A blank means that the data give no number.
    headers: &answers {text: In words, decline: Chance of a fall of over 30% in three generations (0 to 1)}
  populations:
    title: Populations
    about: Each population's status, goal, advised harvest rate and forecast. Mind the years, which can differ. A blank means that the data give no number.
    headers: {status_spawners: "Spawners, geometric mean (fish)", decline: Chance of a fall of over 30% in three generations (0 to 1),
              risk: Risk of quasi-extinction (0 to 1), goal_lower: Goal from (spawners), goal_upper: Goal to (spawners), harvest_rate: Own harvest rate (0 to 1),
              forecast_median: Forecast (fish), forecast_lower: "Forecast, lower limit", forecast_upper: "Forecast, upper limit"}
  summaries: {title: Summary by population, about: The answers that open each population's own report., headers: *answers}
  notes: {title: Notes by population, about: "What was assumed of each population, its reasons for caution, and how its data were read."}
  in_season:
    title: The run so far
    about: Each day's estimate of the whole season, with its 95% interval.
    headers: {cumulative: So far, chance_over_goal: Chance of passing the goal (0 to 1)}
  objectives:
    title: Objectives
    about: The chance of meeting each objective under each scenario. The population "all" is the sum.
    headers: {chance: Chance (0 to 1), mc_error: Simulation error, median_year: First met in half of the futures in year}
  needed:
    title: What is needed
    about: The least change in one lever that gives each objective its chance. Productivity and capacity are multipliers. A blank means that no change is enough.
  grid: {title: Decision table, about: The chance of each objective for each combination of levers., headers: {chance: Chance (0 to 1)}}
  overview: {title: Estimates by population, about: The main estimates of each population's curve.}
  goals:
    title: Goals
    about: The escapements that meet each standard. These are for yield alone, with no floor, so the goal to use is that of the summary. For a present or a proposed goal, the chance is the least inside it.
    headers: {of: Standard, share: Share of the maximum (0 to 1), chance: Least chance (0 to 1), lower: From (spawners), upper: To (spawners),
              best_spawners: Best escapement (spawners), best_chance: Its chance (0 to 1), stated: This study's standard}
  percentile_goal:
    title: Percentile goal
    about: A goal from the past counts alone.
    headers: {lower: From (spawners), upper: To (spawners)}
  reference_points:
    title: Reference points
    about: By model. The report rests on the model average. A number is blank if the data do not identify it, or its fit did not converge.
  cycle_lines: {title: Cycle lines, about: The benchmarks of each cycle line.}
  review: {title: Review, about: The estimates from the data up to each earlier year.}
  goal_history: {title: Past goals, about: The years in which each goal was met.}
  status_by_year:
    title: Status
    about: The rapid status of each year, and the reason for it.
    headers: {spawners: "Spawners, geometric mean (fish)", chance: Chance of this colour (0 to 1), count: Count (fish), zone: Status,
              long_trend: Long trend (% of the long-run mean), short_trend: Short trend (% change)}
  trends: {title: Trends, about: "Five-year means, slopes and declines of the spawners."}
  next_year:
    title: Next year
    about: Next year's return, by age and in total.
    headers: {median: Median (fish), goal: Goal (fish), chance_over_goal: Chance of passing it (0 to 1)}
  forecast_members:
    title: Forecast members
    about: What each member of the ensemble contributed.
    headers: {forecast: Its own forecast (fish), weight: Weight (0 to 1)}
  forecast_record:
    title: Forecast record
    about: How far out each method's past forecasts were. Lower is better.
    headers: {crps: CRPS (fish), ensemble_crps: The ensemble's CRPS (fish), coverage: Share in 90% intervals, beats: Beats the ensemble}
  forecast:
    title: Forecasts
    about: Returns and spawners in the years ahead, under each scenario.
    headers: {lower: Lower limit (fish), median: Median (fish), upper: Upper limit (fish)}
  harvest_rules:
    title: Harvest rules
    about: What each rule is expected to catch, and at what risk.
    headers: {median_catch: Median catch (fish a year), mean_catch: Mean catch (fish a year),
              catch_lower: Lower limit (fish a year), catch_upper: Upper limit (fish a year),
              years_closed: Share of years closed, under_in_a_year: Chance under S_gen in a given year, under_in_any_year: Chance under S_gen in any year,
              red: Stocks under S_gen, amber: Stocks between, green: Stocks over 80% of S_MSY, years: Years simulated}
  tradeoff_points: {title: Mixed fishery, about: The reference points of the stocks together.}
  tradeoff_limits: {title: Limits on the rate, about: The advised harvest rate is the least of these.}
  tradeoff_fits: {title: Pooled or independent, about: "The reference points of the stocks together, with each way of fitting their productivities."}
  tradeoff_stocks:
    title: Weak stocks
    about: The harvest rate above which each stock is overfished.
    headers: {lower: Lower limit (rate), median: Overfished above (rate), upper: Upper limit (rate)}
  tradeoff: {title: Trade-off, about: "At each harvest rate: the summed catch and spawners, and the shares of stocks overfished and lost."}
  viability: {title: Extinction risk, about: "The chance of quasi-extinction under each scenario, from 0 to 1."}
  brood_table:
    title: Brood table
    about: Each brood's estimated spawners and recruits.
    headers: {recruits: Recruits (fish), spawners_lower: "Spawners, lower limit", spawners_upper: "Spawners, upper limit", recruits_lower: "Recruits, lower limit",
              recruits_upper: "Recruits, upper limit", recruits_per_spawner_lower: "Recruits per spawner, lower limit",
              recruits_per_spawner_upper: "Recruits per spawner, upper limit", complete: All its ages have returned}
  profiles:
    title: Yield profiles
    about: What each escapement sustains. The chances are from 0 to 1. They are not advice unless the summary gives a goal from the curve.
    headers: {expected_yield: Expected yield (fish a year), yield_lower: "Yield, lower limit", yield_median: Median yield (fish a year), yield_upper: "Yield, upper limit"}
  effects: {title: Covariates, about: The percent change in recruits for a step in each covariate.}
  estimated_years: {title: Estimated years, about: Covariates in the years in which they were not measured.}
  group_differences: {title: Group differences, about: "One group's mean slope less the other's, in log recruits for each SD of the covariate."}
  effects_by_population: {title: Slopes by population, about: "The change in log recruits for one SD of each covariate, in each population and on average."}
  growth_rates: {title: Growth rates, about: Each population's rate of growth.}
  dam_removal: {title: Dam removal, about: Growth with the dams removed.}
  derived: {title: Estimates, about: Survival and breeding.}
  model_comparison:
    title: Models
    about: "The models, best first. A lower LOOIC or AIC predicts better."
    only: [model, looic, d_looic, se_diff, aic, d_aic, average_weight, worse_than_best, converged]
    headers: {looic: LOOIC, d_looic: Gap to the best, se_diff: Standard error of the gap, aic: AIC, d_aic: Gap to the best, average_weight: Weight in the results (0 to 1)}
  parameters: {title: Parameters, about: Each model's estimates., headers: {rhat: R-hat, ess: Effective sample size}}

headers: {pop: Population, lower: Lower limit, upper: Upper limit, spawners: Spawners (fish), harvest_rate: Harvest rate (0 to 1), identified: Identified by the data,
          assumed: Assumed for want of data}
numbered:
  age: Age {} (fish)
  lower: Lower {}% limit
  upper: Upper {}% limit
  yield: Chance of {}% of MSY
  recruitment: Chance of {}% of the most recruits
  overfishing: Chance of too few spawners for {}% of MSY
endings: {"": "", _mean: ", for mean recruitment", _recent: ", at recent productivity"}
quantities:
  goal: Escapement goal (spawners)
  status: "Spawners that the status judges, wild if their origin is known (fish)"
  harvest_rate: The advised harvest rate (0 to 1)
  objective: Chance of meeting the objective (0 to 1)
  summed_status: Spawners of all the populations together (fish)
  forecast: Next year's return (fish)
  chance_over_goal: Chance (0 to 1)
  mean_total: "Five-year geometric mean of all spawners, smoothed (fish)"
  mean_wild: "Five-year geometric mean of wild spawners, smoothed (fish)"
  raw_mean_total: "Five-year geometric mean of all spawners, as counted (fish)"
  raw_mean_wild: "Five-year geometric mean of wild spawners, as counted (fish)"
  change_total: Change between the last two means of all spawners (%)
  change_wild: Change between the last two means of wild spawners (%)
  slope: Change a year in the log of wild spawners
  change_in_three_generations: Change in three generations (%)
  chance_of_decline_30: Chance of a fall of over 30% (0 to 1)
  chance_of_decline_50: Chance of a fall of over 50% (0 to 1)
  alpha: Productivity (recruits a spawner)
  K: Spawners that just replace themselves (fish)
  S_MSY: Spawners for the most yield (fish)
  S_MSY_80: 80% of S_MSY (fish)
  S_gen: Spawners that rebuild to S_MSY in a generation (fish)
  S_max: Spawners for the most recruits (fish)
  MSY: The most yield (fish a year)
  U_MSY: Harvest rate for the most yield (0 to 1)
  U_max: Harvest rate above which the stock is lost (0 to 1)
  tradeoff: Harvest rate for the most yield from all the stocks (0 to 1)
  mixed_U_MSY: Harvest rate for the most yield from all the stocks (0 to 1)
  mixed_S_MSY: Summed spawners at that rate (fish)
  mixed_MSY: Catch at that rate (fish a year)
  overfished_at_MSY: Share of stocks overfished at that rate (0 to 1)
  lost_at_MSY: Share of stocks lost at that rate (0 to 1)
