# What the manual of release ab985ad tells users to type. Take a word out only with its step in CHANGELOG.md.
flags:
  app: [--no-browser, --port]
  check: [--table]
  init: [--from]
  refresh: [--accept-losses]
  run: [--config, --cores, --directory, --dry-run, --dryrun, --profile, --unlock, --verbose, -d, -n]
run targets: [all, calibrate, check, excel, pdf, word]
make targets: [app, calibration, docs, example, field, lint, mutants, quick, results, test, test-slurm, tutorials]
keys and choices: [',', ., a, absolute, abundance, adapt_delta, adapter, add, age_drift, age_notation, age_precision,
  age_shares, age_values, ages, ages_of, all, alpha, alpha_max, alpha_min, amber_under, ar1, ar1_year, as_published,
  auto, b, barge_survival, begin, benchmarks, beta, beta_max, beverton_holt, bounds, brood, brood_table, calibration,
  candidates, capacity, carcass_scale, carcasses, catch_as, centred, chains, chance, chum, cmdstan, column, columns,
  constant, correlation, count_error, count_year_effect, counts, covariate_defaults, covariates, cv, cyclic, daily,
  dams, date_order, days_above, days_below, decimal, description, detection_limit, detections, dirichlet, dist,
  dmy, download_url, draws, each, early_returns, effect_sets, effects, effort, embedded, encoding, end, engine,
  epsilon, errors, escapement, european, example, exponential, extra_years, facilities, family, featured, fecundity,
  file, files, first_day_above, first_tag_year, fish, fishery, focal_share, folds, forecast, forecast_ages, forecast_cv,
  forecast_years, gamma, generation, gilbert_rich, goal, habitat_length, half_normal, harvest_rate, harvest_rule,
  hatchery_success, high, hindcast, hindcast_means, hindcast_models, hindcast_years, hypotheses, ignore, implementation_cv,
  independent, index, indices, interval, inverse_beta, label, labels, lag, lag_shares, leading, least_catch, lines,
  log_b, logged, logit_kelt_survival, logit_mu_EM, logit_mu_MS, lognormal, long_run, long_trend, low, lower, ma1,
  max, max_missing, max_rate, max_treedepth, mdy, mean, mean_days, median, middle_fork, min, mirrors, missing, model,
  mortality, moved, mu_E, mu_tau_M, mu_tau_S, multiply, non_spawning_ages, none, normal, nothing, null_sets, ocean_entry,
  ocean_entry_age, of, official_forecasts, offline, overdispersed_ages, p_HOS, partial, passage, pdf, period, phi,
  phi_R, pooled, pooling, populations, predator_year, present, priors, productivity, published, q, quantity, quasi_extinction,
  ramp, random_walk, range, rate, reaches, recent, records, recruitment, red_under, redds, removable_dams, reproductive_failure,
  retries, return, return_lag, return_lags, review, rho_year, ricker, round, rule_years, run, run_table, runs, sample,
  sample_precision, sampler, sbc_sets, scales, scenarios, sd, sd_log, season, seed, selectivity, sensor, separate,
  set, shape, shared, shared_count_error, shares, sheet, short_trend, sigma_E, sigma_EM, sigma_Emax, sigma_MS, sigma_age_drift,
  sigma_age_year, sigma_kelt, sigma_max, sigma_obs, sigma_p, sigma_pop_EM, sigma_pop_p, sigma_process, sigma_tau_M,
  sigma_tau_S, sigma_walk, sigma_year, sigma_year_EM, sigma_year_MS, simulated, skagit, smolt_age, smooth, source,
  source_units, span, spawners, spread_ages, spread_alpha, spread_capacity, spread_kelt, spread_obs, spread_process,
  stage, stat, status_rules, steroids, studies, sturgeon, tag_scale, thin, threshold, tied_to, time, title, total,
  tradeoff, uniform, units, unknown, unsurveyed_as_zero, upper, upstream, usgs_url, variance, viability, vulnerability,
  warmup, weights, where, willamette, willamette_steelhead, years, years_below, yield_share]
