# What release 153bdee wrote for project/: its tables' columns, and the shapes in its fit. Never edit it.
tables:
  brood_table: [brood_year, spawners_lower, spawners, spawners_upper, age_3, age_4, age_5, recruits_lower, recruits,
    recruits_upper, recruits_per_spawner_lower, recruits_per_spawner, recruits_per_spawner_upper, complete]
  convergence: [model, rhat_max, ess_min, divergences, draws, attempts, faults, engine_version]
  covariates: [year, peak_flow]
  loo_points: [model, kind, year, elpd, k, method, reliable, lpd, elpd_plain, k_plain]
  model_comparison: [model, looic, se, d_looic, se_diff, p_loo, weight, n_bad_k, looic_plain, rhat_max, ess_min,
    divergences, converged, worse_than_best, mcse, looic_abundance, looic_age, n_refits, n_bad_k_plain, recruitment,
    errors, covariates, stage, stat, begin, end, lag]
  parameters: [model, parameter, lower, median, upper, rhat, ess]
  predictive_checks: [check, p]
  prior_sensitivity: [parameter, prior, likelihood, diagnosis]
  reference_point_draws: [model, K, S_MSY, MSY, U_MSY, U_max]
  reference_points: [model, quantity, lower, median, upper, converged]
  sources: [file, origin, credit, url, sha256]
attributes: [model, family, data, versions, input_checksums, definition, engine, engine_version, seed, model_seed,
  looic_mcse, rhat_max, ess_min, divergences, draws, faults, attempts, sampler, format_version]
groups:
  posterior:
    alpha: [2, 50]
    beta: [2, 50]
    K: [2, 50]
    sigma_process: [2, 50]
    S: [2, 50, 24]
    N: [2, 50, 24, 3]
    R: [2, 50, 21]
    process_error: [2, 50, 21]
    gamma: [2, 50, 1]
    phi: [2, 50]
    sigma_obs: [2, 50]
    age_shares: [2, 50, 3]
    age_precision: [2, 50]
    at_sea: [2, 50, 2]
  log_likelihood:
    y: [2, 50, 48]
  observed_data:
    S_obs: [24]
    n_age_obs: [24, 3]
  constant_data:
    X: [21, 1]
  sample_stats:
    lp: [2, 50]
    acceptance_rate: [2, 50]
    step_size: [2, 50]
    tree_depth: [2, 50]
    n_steps: [2, 50]
    diverging: [2, 50]
    energy: [2, 50]
  summary:
    lower: [11]
    median: [11]
    upper: [11]
    rhat: [11]
    ess: [11]
    p_other_sign: [11]
  loo:
    kind: [48]
    year: [48]
    elpd: [48]
    k: [48]
    method: [48]
    reliable: [48]
    lpd: [48]
    elpd_plain: [48]
    k_plain: [48]
