# What release 153bdee made public, as listed by surface.py. Never edit it.
commands: [broodline --help, broodline --version, broodline -h, broodline check --help, broodline check --table,
  broodline check -h, broodline check STUDY, broodline init --help, broodline init -h, broodline init FOLDER, broodline
    refresh --help, broodline refresh -h, broodline refresh STUDIES, broodline run --help, broodline run -h]
rules: [all, calibrate, check, compare, compile, draw, fit, hindcast, prepare, replicate, retrieve, score_fold,
  simulate_and_fit, tabulate_covariates, write_index, write_report]
targets: [calibration, example, lint, results, test, test-slurm]
keys: [config.calibration, config.calibration.effect_sets, config.calibration.effects, config.calibration.null_sets,
  config.calibration.sbc_sets, config.engine, config.engine=auto, config.engine=cmdstan, config.engine=embedded,
  config.folds, config.mirrors, config.offline, config.sampler, config.sampler.adapt_delta, config.sampler.chains,
  config.sampler.draws, config.sampler.max_treedepth, config.sampler.retries, config.sampler.thin, config.sampler.warmup,
  config.seed, config.studies, config.usgs_url, life_cycle.as_published, life_cycle.as_published.hindcast_means,
  life_cycle.as_published.return_lag, life_cycle.as_published.tag_scale, life_cycle.barge_survival, life_cycle.carcass_scale,
  life_cycle.carcasses, life_cycle.centred, life_cycle.dams, life_cycle.passage, life_cycle.priors, life_cycle.priors.hindcast,
  life_cycle.priors.hindcast.a, life_cycle.priors.hindcast.b, life_cycle.priors.hindcast.dist, life_cycle.priors.hindcast.dist=beta,
  life_cycle.priors.hindcast.dist=dirichlet, life_cycle.priors.hindcast.dist=gamma, life_cycle.priors.hindcast.dist=half_normal,
  life_cycle.priors.hindcast.dist=lognormal, life_cycle.priors.hindcast.dist=normal, life_cycle.priors.hindcast.dist=uniform,
  life_cycle.priors.hindcast.mean, life_cycle.priors.hindcast.median, life_cycle.priors.hindcast.of, life_cycle.priors.hindcast.of=variance,
  life_cycle.priors.hindcast.sd, life_cycle.priors.hindcast.sd_log, life_cycle.priors.hindcast.weights, life_cycle.priors.log_b,
  life_cycle.priors.log_b.a, life_cycle.priors.log_b.b, life_cycle.priors.log_b.dist, life_cycle.priors.log_b.dist=beta,
  life_cycle.priors.log_b.dist=dirichlet, life_cycle.priors.log_b.dist=gamma, life_cycle.priors.log_b.dist=half_normal,
  life_cycle.priors.log_b.dist=lognormal, life_cycle.priors.log_b.dist=normal, life_cycle.priors.log_b.dist=uniform,
  life_cycle.priors.log_b.mean, life_cycle.priors.log_b.median, life_cycle.priors.log_b.of, life_cycle.priors.log_b.of=variance,
  life_cycle.priors.log_b.sd, life_cycle.priors.log_b.sd_log, life_cycle.priors.log_b.weights, life_cycle.priors.phi_R,
  life_cycle.priors.phi_R.a, life_cycle.priors.phi_R.b, life_cycle.priors.phi_R.dist, life_cycle.priors.phi_R.dist=beta,
  life_cycle.priors.phi_R.dist=dirichlet, life_cycle.priors.phi_R.dist=gamma, life_cycle.priors.phi_R.dist=half_normal,
  life_cycle.priors.phi_R.dist=lognormal, life_cycle.priors.phi_R.dist=normal, life_cycle.priors.phi_R.dist=uniform,
  life_cycle.priors.phi_R.mean, life_cycle.priors.phi_R.median, life_cycle.priors.phi_R.of, life_cycle.priors.phi_R.of=variance,
  life_cycle.priors.phi_R.sd, life_cycle.priors.phi_R.sd_log, life_cycle.priors.phi_R.weights, life_cycle.redds,
  life_cycle.removable_dams, life_cycle.return_lags, life_cycle.scales, life_cycle.units, life_cycle.unsurveyed_as_zero,
  mark_recapture.as_published, mark_recapture.candidates, mark_recapture.candidates=all, mark_recapture.candidates=each,
  mark_recapture.detections, mark_recapture.effort, mark_recapture.fish, mark_recapture.priors, mark_recapture.priors.epsilon,
  mark_recapture.priors.epsilon.a, mark_recapture.priors.epsilon.b, mark_recapture.priors.epsilon.dist, mark_recapture.priors.epsilon.dist=beta,
  mark_recapture.priors.epsilon.dist=dirichlet, mark_recapture.priors.epsilon.dist=gamma, mark_recapture.priors.epsilon.dist=half_normal,
  mark_recapture.priors.epsilon.dist=lognormal, mark_recapture.priors.epsilon.dist=normal, mark_recapture.priors.epsilon.dist=uniform,
  mark_recapture.priors.epsilon.mean, mark_recapture.priors.epsilon.median, mark_recapture.priors.epsilon.of, mark_recapture.priors.epsilon.of=variance,
  mark_recapture.priors.epsilon.sd, mark_recapture.priors.epsilon.sd_log, mark_recapture.priors.epsilon.weights,
  mark_recapture.steroids, occurrence.hypotheses, occurrence.logged, occurrence.reaches, occurrence.records, occurrence.scenarios,
  occurrence.scenarios.*.*.add, occurrence.scenarios.*.*.multiply, occurrence.scenarios.*.*.set, spawner_recruit.ages,
  spawner_recruit.as_published, spawner_recruit.as_published.covariates, spawner_recruit.as_published.errors, spawner_recruit.as_published.errors=ar1,
  spawner_recruit.as_published.errors=independent, spawner_recruit.as_published.errors=ma1, spawner_recruit.as_published.recruitment,
  spawner_recruit.as_published.recruitment=beverton_holt, spawner_recruit.as_published.recruitment=ricker, spawner_recruit.candidates,
  spawner_recruit.candidates=all, spawner_recruit.candidates=each, spawner_recruit.detection_limit, spawner_recruit.errors,
  spawner_recruit.errors=ar1, spawner_recruit.errors=independent, spawner_recruit.errors=ma1, spawner_recruit.fish,
  spawner_recruit.forecast_years, spawner_recruit.hindcast_years, spawner_recruit.priors, spawner_recruit.priors.age_precision,
  spawner_recruit.priors.age_precision.a, spawner_recruit.priors.age_precision.b, spawner_recruit.priors.age_precision.dist,
  spawner_recruit.priors.age_precision.dist=beta, spawner_recruit.priors.age_precision.dist=dirichlet, spawner_recruit.priors.age_precision.dist=gamma,
  spawner_recruit.priors.age_precision.dist=half_normal, spawner_recruit.priors.age_precision.dist=lognormal, spawner_recruit.priors.age_precision.dist=normal,
  spawner_recruit.priors.age_precision.dist=uniform, spawner_recruit.priors.age_precision.mean, spawner_recruit.priors.age_precision.median,
  spawner_recruit.priors.age_precision.of, spawner_recruit.priors.age_precision.of=variance, spawner_recruit.priors.age_precision.sd,
  spawner_recruit.priors.age_precision.sd_log, spawner_recruit.priors.age_precision.weights, spawner_recruit.priors.age_shares,
  spawner_recruit.priors.age_shares.a, spawner_recruit.priors.age_shares.b, spawner_recruit.priors.age_shares.dist,
  spawner_recruit.priors.age_shares.dist=beta, spawner_recruit.priors.age_shares.dist=dirichlet, spawner_recruit.priors.age_shares.dist=gamma,
  spawner_recruit.priors.age_shares.dist=half_normal, spawner_recruit.priors.age_shares.dist=lognormal, spawner_recruit.priors.age_shares.dist=normal,
  spawner_recruit.priors.age_shares.dist=uniform, spawner_recruit.priors.age_shares.mean, spawner_recruit.priors.age_shares.median,
  spawner_recruit.priors.age_shares.of, spawner_recruit.priors.age_shares.of=variance, spawner_recruit.priors.age_shares.sd,
  spawner_recruit.priors.age_shares.sd_log, spawner_recruit.priors.age_shares.weights, spawner_recruit.priors.alpha,
  spawner_recruit.priors.alpha.a, spawner_recruit.priors.alpha.b, spawner_recruit.priors.alpha.dist, spawner_recruit.priors.alpha.dist=beta,
  spawner_recruit.priors.alpha.dist=dirichlet, spawner_recruit.priors.alpha.dist=gamma, spawner_recruit.priors.alpha.dist=half_normal,
  spawner_recruit.priors.alpha.dist=lognormal, spawner_recruit.priors.alpha.dist=normal, spawner_recruit.priors.alpha.dist=uniform,
  spawner_recruit.priors.alpha.mean, spawner_recruit.priors.alpha.median, spawner_recruit.priors.alpha.of, spawner_recruit.priors.alpha.of=variance,
  spawner_recruit.priors.alpha.sd, spawner_recruit.priors.alpha.sd_log, spawner_recruit.priors.alpha.weights, spawner_recruit.priors.beverton_holt,
  spawner_recruit.priors.beverton_holt.age_precision, spawner_recruit.priors.beverton_holt.age_precision.a, spawner_recruit.priors.beverton_holt.age_precision.b,
  spawner_recruit.priors.beverton_holt.age_precision.dist, spawner_recruit.priors.beverton_holt.age_precision.dist=beta,
  spawner_recruit.priors.beverton_holt.age_precision.dist=dirichlet, spawner_recruit.priors.beverton_holt.age_precision.dist=gamma,
  spawner_recruit.priors.beverton_holt.age_precision.dist=half_normal, spawner_recruit.priors.beverton_holt.age_precision.dist=lognormal,
  spawner_recruit.priors.beverton_holt.age_precision.dist=normal, spawner_recruit.priors.beverton_holt.age_precision.dist=uniform,
  spawner_recruit.priors.beverton_holt.age_precision.mean, spawner_recruit.priors.beverton_holt.age_precision.median,
  spawner_recruit.priors.beverton_holt.age_precision.of, spawner_recruit.priors.beverton_holt.age_precision.of=variance,
  spawner_recruit.priors.beverton_holt.age_precision.sd, spawner_recruit.priors.beverton_holt.age_precision.sd_log,
  spawner_recruit.priors.beverton_holt.age_precision.weights, spawner_recruit.priors.beverton_holt.age_shares, spawner_recruit.priors.beverton_holt.age_shares.a,
  spawner_recruit.priors.beverton_holt.age_shares.b, spawner_recruit.priors.beverton_holt.age_shares.dist, spawner_recruit.priors.beverton_holt.age_shares.dist=beta,
  spawner_recruit.priors.beverton_holt.age_shares.dist=dirichlet, spawner_recruit.priors.beverton_holt.age_shares.dist=gamma,
  spawner_recruit.priors.beverton_holt.age_shares.dist=half_normal, spawner_recruit.priors.beverton_holt.age_shares.dist=lognormal,
  spawner_recruit.priors.beverton_holt.age_shares.dist=normal, spawner_recruit.priors.beverton_holt.age_shares.dist=uniform,
  spawner_recruit.priors.beverton_holt.age_shares.mean, spawner_recruit.priors.beverton_holt.age_shares.median,
  spawner_recruit.priors.beverton_holt.age_shares.of, spawner_recruit.priors.beverton_holt.age_shares.of=variance,
  spawner_recruit.priors.beverton_holt.age_shares.sd, spawner_recruit.priors.beverton_holt.age_shares.sd_log, spawner_recruit.priors.beverton_holt.age_shares.weights,
  spawner_recruit.priors.beverton_holt.alpha, spawner_recruit.priors.beverton_holt.alpha.a, spawner_recruit.priors.beverton_holt.alpha.b,
  spawner_recruit.priors.beverton_holt.alpha.dist, spawner_recruit.priors.beverton_holt.alpha.dist=beta, spawner_recruit.priors.beverton_holt.alpha.dist=dirichlet,
  spawner_recruit.priors.beverton_holt.alpha.dist=gamma, spawner_recruit.priors.beverton_holt.alpha.dist=half_normal,
  spawner_recruit.priors.beverton_holt.alpha.dist=lognormal, spawner_recruit.priors.beverton_holt.alpha.dist=normal,
  spawner_recruit.priors.beverton_holt.alpha.dist=uniform, spawner_recruit.priors.beverton_holt.alpha.mean, spawner_recruit.priors.beverton_holt.alpha.median,
  spawner_recruit.priors.beverton_holt.alpha.of, spawner_recruit.priors.beverton_holt.alpha.of=variance, spawner_recruit.priors.beverton_holt.alpha.sd,
  spawner_recruit.priors.beverton_holt.alpha.sd_log, spawner_recruit.priors.beverton_holt.alpha.weights, spawner_recruit.priors.beverton_holt.early_returns,
  spawner_recruit.priors.beverton_holt.early_returns.a, spawner_recruit.priors.beverton_holt.early_returns.b, spawner_recruit.priors.beverton_holt.early_returns.dist,
  spawner_recruit.priors.beverton_holt.early_returns.dist=beta, spawner_recruit.priors.beverton_holt.early_returns.dist=dirichlet,
  spawner_recruit.priors.beverton_holt.early_returns.dist=gamma, spawner_recruit.priors.beverton_holt.early_returns.dist=half_normal,
  spawner_recruit.priors.beverton_holt.early_returns.dist=lognormal, spawner_recruit.priors.beverton_holt.early_returns.dist=normal,
  spawner_recruit.priors.beverton_holt.early_returns.dist=uniform, spawner_recruit.priors.beverton_holt.early_returns.mean,
  spawner_recruit.priors.beverton_holt.early_returns.median, spawner_recruit.priors.beverton_holt.early_returns.of,
  spawner_recruit.priors.beverton_holt.early_returns.of=variance, spawner_recruit.priors.beverton_holt.early_returns.sd,
  spawner_recruit.priors.beverton_holt.early_returns.sd_log, spawner_recruit.priors.beverton_holt.early_returns.weights,
  spawner_recruit.priors.beverton_holt.gamma, spawner_recruit.priors.beverton_holt.gamma.a, spawner_recruit.priors.beverton_holt.gamma.b,
  spawner_recruit.priors.beverton_holt.gamma.dist, spawner_recruit.priors.beverton_holt.gamma.dist=beta, spawner_recruit.priors.beverton_holt.gamma.dist=dirichlet,
  spawner_recruit.priors.beverton_holt.gamma.dist=gamma, spawner_recruit.priors.beverton_holt.gamma.dist=half_normal,
  spawner_recruit.priors.beverton_holt.gamma.dist=lognormal, spawner_recruit.priors.beverton_holt.gamma.dist=normal,
  spawner_recruit.priors.beverton_holt.gamma.dist=uniform, spawner_recruit.priors.beverton_holt.gamma.mean, spawner_recruit.priors.beverton_holt.gamma.median,
  spawner_recruit.priors.beverton_holt.gamma.of, spawner_recruit.priors.beverton_holt.gamma.of=variance, spawner_recruit.priors.beverton_holt.gamma.sd,
  spawner_recruit.priors.beverton_holt.gamma.sd_log, spawner_recruit.priors.beverton_holt.gamma.weights, spawner_recruit.priors.beverton_holt.inverse_beta,
  spawner_recruit.priors.beverton_holt.inverse_beta.a, spawner_recruit.priors.beverton_holt.inverse_beta.b, spawner_recruit.priors.beverton_holt.inverse_beta.dist,
  spawner_recruit.priors.beverton_holt.inverse_beta.dist=beta, spawner_recruit.priors.beverton_holt.inverse_beta.dist=dirichlet,
  spawner_recruit.priors.beverton_holt.inverse_beta.dist=gamma, spawner_recruit.priors.beverton_holt.inverse_beta.dist=half_normal,
  spawner_recruit.priors.beverton_holt.inverse_beta.dist=lognormal, spawner_recruit.priors.beverton_holt.inverse_beta.dist=normal,
  spawner_recruit.priors.beverton_holt.inverse_beta.dist=uniform, spawner_recruit.priors.beverton_holt.inverse_beta.mean,
  spawner_recruit.priors.beverton_holt.inverse_beta.median, spawner_recruit.priors.beverton_holt.inverse_beta.of,
  spawner_recruit.priors.beverton_holt.inverse_beta.of=variance, spawner_recruit.priors.beverton_holt.inverse_beta.sd,
  spawner_recruit.priors.beverton_holt.inverse_beta.sd_log, spawner_recruit.priors.beverton_holt.inverse_beta.weights,
  spawner_recruit.priors.beverton_holt.phi, spawner_recruit.priors.beverton_holt.phi.a, spawner_recruit.priors.beverton_holt.phi.b,
  spawner_recruit.priors.beverton_holt.phi.dist, spawner_recruit.priors.beverton_holt.phi.dist=beta, spawner_recruit.priors.beverton_holt.phi.dist=dirichlet,
  spawner_recruit.priors.beverton_holt.phi.dist=gamma, spawner_recruit.priors.beverton_holt.phi.dist=half_normal,
  spawner_recruit.priors.beverton_holt.phi.dist=lognormal, spawner_recruit.priors.beverton_holt.phi.dist=normal,
  spawner_recruit.priors.beverton_holt.phi.dist=uniform, spawner_recruit.priors.beverton_holt.phi.mean, spawner_recruit.priors.beverton_holt.phi.median,
  spawner_recruit.priors.beverton_holt.phi.of, spawner_recruit.priors.beverton_holt.phi.of=variance, spawner_recruit.priors.beverton_holt.phi.sd,
  spawner_recruit.priors.beverton_holt.phi.sd_log, spawner_recruit.priors.beverton_holt.phi.weights, spawner_recruit.priors.beverton_holt.sigma_obs,
  spawner_recruit.priors.beverton_holt.sigma_obs.a, spawner_recruit.priors.beverton_holt.sigma_obs.b, spawner_recruit.priors.beverton_holt.sigma_obs.dist,
  spawner_recruit.priors.beverton_holt.sigma_obs.dist=beta, spawner_recruit.priors.beverton_holt.sigma_obs.dist=dirichlet,
  spawner_recruit.priors.beverton_holt.sigma_obs.dist=gamma, spawner_recruit.priors.beverton_holt.sigma_obs.dist=half_normal,
  spawner_recruit.priors.beverton_holt.sigma_obs.dist=lognormal, spawner_recruit.priors.beverton_holt.sigma_obs.dist=normal,
  spawner_recruit.priors.beverton_holt.sigma_obs.dist=uniform, spawner_recruit.priors.beverton_holt.sigma_obs.mean,
  spawner_recruit.priors.beverton_holt.sigma_obs.median, spawner_recruit.priors.beverton_holt.sigma_obs.of, spawner_recruit.priors.beverton_holt.sigma_obs.of=variance,
  spawner_recruit.priors.beverton_holt.sigma_obs.sd, spawner_recruit.priors.beverton_holt.sigma_obs.sd_log, spawner_recruit.priors.beverton_holt.sigma_obs.weights,
  spawner_recruit.priors.beverton_holt.sigma_process, spawner_recruit.priors.beverton_holt.sigma_process.a, spawner_recruit.priors.beverton_holt.sigma_process.b,
  spawner_recruit.priors.beverton_holt.sigma_process.dist, spawner_recruit.priors.beverton_holt.sigma_process.dist=beta,
  spawner_recruit.priors.beverton_holt.sigma_process.dist=dirichlet, spawner_recruit.priors.beverton_holt.sigma_process.dist=gamma,
  spawner_recruit.priors.beverton_holt.sigma_process.dist=half_normal, spawner_recruit.priors.beverton_holt.sigma_process.dist=lognormal,
  spawner_recruit.priors.beverton_holt.sigma_process.dist=normal, spawner_recruit.priors.beverton_holt.sigma_process.dist=uniform,
  spawner_recruit.priors.beverton_holt.sigma_process.mean, spawner_recruit.priors.beverton_holt.sigma_process.median,
  spawner_recruit.priors.beverton_holt.sigma_process.of, spawner_recruit.priors.beverton_holt.sigma_process.of=variance,
  spawner_recruit.priors.beverton_holt.sigma_process.sd, spawner_recruit.priors.beverton_holt.sigma_process.sd_log,
  spawner_recruit.priors.beverton_holt.sigma_process.weights, spawner_recruit.priors.early_returns, spawner_recruit.priors.early_returns.a,
  spawner_recruit.priors.early_returns.b, spawner_recruit.priors.early_returns.dist, spawner_recruit.priors.early_returns.dist=beta,
  spawner_recruit.priors.early_returns.dist=dirichlet, spawner_recruit.priors.early_returns.dist=gamma, spawner_recruit.priors.early_returns.dist=half_normal,
  spawner_recruit.priors.early_returns.dist=lognormal, spawner_recruit.priors.early_returns.dist=normal, spawner_recruit.priors.early_returns.dist=uniform,
  spawner_recruit.priors.early_returns.mean, spawner_recruit.priors.early_returns.median, spawner_recruit.priors.early_returns.of,
  spawner_recruit.priors.early_returns.of=variance, spawner_recruit.priors.early_returns.sd, spawner_recruit.priors.early_returns.sd_log,
  spawner_recruit.priors.early_returns.weights, spawner_recruit.priors.gamma, spawner_recruit.priors.gamma.a, spawner_recruit.priors.gamma.b,
  spawner_recruit.priors.gamma.dist, spawner_recruit.priors.gamma.dist=beta, spawner_recruit.priors.gamma.dist=dirichlet,
  spawner_recruit.priors.gamma.dist=gamma, spawner_recruit.priors.gamma.dist=half_normal, spawner_recruit.priors.gamma.dist=lognormal,
  spawner_recruit.priors.gamma.dist=normal, spawner_recruit.priors.gamma.dist=uniform, spawner_recruit.priors.gamma.mean,
  spawner_recruit.priors.gamma.median, spawner_recruit.priors.gamma.of, spawner_recruit.priors.gamma.of=variance,
  spawner_recruit.priors.gamma.sd, spawner_recruit.priors.gamma.sd_log, spawner_recruit.priors.gamma.weights, spawner_recruit.priors.inverse_beta,
  spawner_recruit.priors.inverse_beta.a, spawner_recruit.priors.inverse_beta.b, spawner_recruit.priors.inverse_beta.dist,
  spawner_recruit.priors.inverse_beta.dist=beta, spawner_recruit.priors.inverse_beta.dist=dirichlet, spawner_recruit.priors.inverse_beta.dist=gamma,
  spawner_recruit.priors.inverse_beta.dist=half_normal, spawner_recruit.priors.inverse_beta.dist=lognormal, spawner_recruit.priors.inverse_beta.dist=normal,
  spawner_recruit.priors.inverse_beta.dist=uniform, spawner_recruit.priors.inverse_beta.mean, spawner_recruit.priors.inverse_beta.median,
  spawner_recruit.priors.inverse_beta.of, spawner_recruit.priors.inverse_beta.of=variance, spawner_recruit.priors.inverse_beta.sd,
  spawner_recruit.priors.inverse_beta.sd_log, spawner_recruit.priors.inverse_beta.weights, spawner_recruit.priors.phi,
  spawner_recruit.priors.phi.a, spawner_recruit.priors.phi.b, spawner_recruit.priors.phi.dist, spawner_recruit.priors.phi.dist=beta,
  spawner_recruit.priors.phi.dist=dirichlet, spawner_recruit.priors.phi.dist=gamma, spawner_recruit.priors.phi.dist=half_normal,
  spawner_recruit.priors.phi.dist=lognormal, spawner_recruit.priors.phi.dist=normal, spawner_recruit.priors.phi.dist=uniform,
  spawner_recruit.priors.phi.mean, spawner_recruit.priors.phi.median, spawner_recruit.priors.phi.of, spawner_recruit.priors.phi.of=variance,
  spawner_recruit.priors.phi.sd, spawner_recruit.priors.phi.sd_log, spawner_recruit.priors.phi.weights, spawner_recruit.priors.ricker,
  spawner_recruit.priors.ricker.age_precision, spawner_recruit.priors.ricker.age_precision.a, spawner_recruit.priors.ricker.age_precision.b,
  spawner_recruit.priors.ricker.age_precision.dist, spawner_recruit.priors.ricker.age_precision.dist=beta, spawner_recruit.priors.ricker.age_precision.dist=dirichlet,
  spawner_recruit.priors.ricker.age_precision.dist=gamma, spawner_recruit.priors.ricker.age_precision.dist=half_normal,
  spawner_recruit.priors.ricker.age_precision.dist=lognormal, spawner_recruit.priors.ricker.age_precision.dist=normal,
  spawner_recruit.priors.ricker.age_precision.dist=uniform, spawner_recruit.priors.ricker.age_precision.mean, spawner_recruit.priors.ricker.age_precision.median,
  spawner_recruit.priors.ricker.age_precision.of, spawner_recruit.priors.ricker.age_precision.of=variance, spawner_recruit.priors.ricker.age_precision.sd,
  spawner_recruit.priors.ricker.age_precision.sd_log, spawner_recruit.priors.ricker.age_precision.weights, spawner_recruit.priors.ricker.age_shares,
  spawner_recruit.priors.ricker.age_shares.a, spawner_recruit.priors.ricker.age_shares.b, spawner_recruit.priors.ricker.age_shares.dist,
  spawner_recruit.priors.ricker.age_shares.dist=beta, spawner_recruit.priors.ricker.age_shares.dist=dirichlet, spawner_recruit.priors.ricker.age_shares.dist=gamma,
  spawner_recruit.priors.ricker.age_shares.dist=half_normal, spawner_recruit.priors.ricker.age_shares.dist=lognormal,
  spawner_recruit.priors.ricker.age_shares.dist=normal, spawner_recruit.priors.ricker.age_shares.dist=uniform, spawner_recruit.priors.ricker.age_shares.mean,
  spawner_recruit.priors.ricker.age_shares.median, spawner_recruit.priors.ricker.age_shares.of, spawner_recruit.priors.ricker.age_shares.of=variance,
  spawner_recruit.priors.ricker.age_shares.sd, spawner_recruit.priors.ricker.age_shares.sd_log, spawner_recruit.priors.ricker.age_shares.weights,
  spawner_recruit.priors.ricker.alpha, spawner_recruit.priors.ricker.alpha.a, spawner_recruit.priors.ricker.alpha.b,
  spawner_recruit.priors.ricker.alpha.dist, spawner_recruit.priors.ricker.alpha.dist=beta, spawner_recruit.priors.ricker.alpha.dist=dirichlet,
  spawner_recruit.priors.ricker.alpha.dist=gamma, spawner_recruit.priors.ricker.alpha.dist=half_normal, spawner_recruit.priors.ricker.alpha.dist=lognormal,
  spawner_recruit.priors.ricker.alpha.dist=normal, spawner_recruit.priors.ricker.alpha.dist=uniform, spawner_recruit.priors.ricker.alpha.mean,
  spawner_recruit.priors.ricker.alpha.median, spawner_recruit.priors.ricker.alpha.of, spawner_recruit.priors.ricker.alpha.of=variance,
  spawner_recruit.priors.ricker.alpha.sd, spawner_recruit.priors.ricker.alpha.sd_log, spawner_recruit.priors.ricker.alpha.weights,
  spawner_recruit.priors.ricker.early_returns, spawner_recruit.priors.ricker.early_returns.a, spawner_recruit.priors.ricker.early_returns.b,
  spawner_recruit.priors.ricker.early_returns.dist, spawner_recruit.priors.ricker.early_returns.dist=beta, spawner_recruit.priors.ricker.early_returns.dist=dirichlet,
  spawner_recruit.priors.ricker.early_returns.dist=gamma, spawner_recruit.priors.ricker.early_returns.dist=half_normal,
  spawner_recruit.priors.ricker.early_returns.dist=lognormal, spawner_recruit.priors.ricker.early_returns.dist=normal,
  spawner_recruit.priors.ricker.early_returns.dist=uniform, spawner_recruit.priors.ricker.early_returns.mean, spawner_recruit.priors.ricker.early_returns.median,
  spawner_recruit.priors.ricker.early_returns.of, spawner_recruit.priors.ricker.early_returns.of=variance, spawner_recruit.priors.ricker.early_returns.sd,
  spawner_recruit.priors.ricker.early_returns.sd_log, spawner_recruit.priors.ricker.early_returns.weights, spawner_recruit.priors.ricker.gamma,
  spawner_recruit.priors.ricker.gamma.a, spawner_recruit.priors.ricker.gamma.b, spawner_recruit.priors.ricker.gamma.dist,
  spawner_recruit.priors.ricker.gamma.dist=beta, spawner_recruit.priors.ricker.gamma.dist=dirichlet, spawner_recruit.priors.ricker.gamma.dist=gamma,
  spawner_recruit.priors.ricker.gamma.dist=half_normal, spawner_recruit.priors.ricker.gamma.dist=lognormal, spawner_recruit.priors.ricker.gamma.dist=normal,
  spawner_recruit.priors.ricker.gamma.dist=uniform, spawner_recruit.priors.ricker.gamma.mean, spawner_recruit.priors.ricker.gamma.median,
  spawner_recruit.priors.ricker.gamma.of, spawner_recruit.priors.ricker.gamma.of=variance, spawner_recruit.priors.ricker.gamma.sd,
  spawner_recruit.priors.ricker.gamma.sd_log, spawner_recruit.priors.ricker.gamma.weights, spawner_recruit.priors.ricker.inverse_beta,
  spawner_recruit.priors.ricker.inverse_beta.a, spawner_recruit.priors.ricker.inverse_beta.b, spawner_recruit.priors.ricker.inverse_beta.dist,
  spawner_recruit.priors.ricker.inverse_beta.dist=beta, spawner_recruit.priors.ricker.inverse_beta.dist=dirichlet,
  spawner_recruit.priors.ricker.inverse_beta.dist=gamma, spawner_recruit.priors.ricker.inverse_beta.dist=half_normal,
  spawner_recruit.priors.ricker.inverse_beta.dist=lognormal, spawner_recruit.priors.ricker.inverse_beta.dist=normal,
  spawner_recruit.priors.ricker.inverse_beta.dist=uniform, spawner_recruit.priors.ricker.inverse_beta.mean, spawner_recruit.priors.ricker.inverse_beta.median,
  spawner_recruit.priors.ricker.inverse_beta.of, spawner_recruit.priors.ricker.inverse_beta.of=variance, spawner_recruit.priors.ricker.inverse_beta.sd,
  spawner_recruit.priors.ricker.inverse_beta.sd_log, spawner_recruit.priors.ricker.inverse_beta.weights, spawner_recruit.priors.ricker.phi,
  spawner_recruit.priors.ricker.phi.a, spawner_recruit.priors.ricker.phi.b, spawner_recruit.priors.ricker.phi.dist,
  spawner_recruit.priors.ricker.phi.dist=beta, spawner_recruit.priors.ricker.phi.dist=dirichlet, spawner_recruit.priors.ricker.phi.dist=gamma,
  spawner_recruit.priors.ricker.phi.dist=half_normal, spawner_recruit.priors.ricker.phi.dist=lognormal, spawner_recruit.priors.ricker.phi.dist=normal,
  spawner_recruit.priors.ricker.phi.dist=uniform, spawner_recruit.priors.ricker.phi.mean, spawner_recruit.priors.ricker.phi.median,
  spawner_recruit.priors.ricker.phi.of, spawner_recruit.priors.ricker.phi.of=variance, spawner_recruit.priors.ricker.phi.sd,
  spawner_recruit.priors.ricker.phi.sd_log, spawner_recruit.priors.ricker.phi.weights, spawner_recruit.priors.ricker.sigma_obs,
  spawner_recruit.priors.ricker.sigma_obs.a, spawner_recruit.priors.ricker.sigma_obs.b, spawner_recruit.priors.ricker.sigma_obs.dist,
  spawner_recruit.priors.ricker.sigma_obs.dist=beta, spawner_recruit.priors.ricker.sigma_obs.dist=dirichlet, spawner_recruit.priors.ricker.sigma_obs.dist=gamma,
  spawner_recruit.priors.ricker.sigma_obs.dist=half_normal, spawner_recruit.priors.ricker.sigma_obs.dist=lognormal,
  spawner_recruit.priors.ricker.sigma_obs.dist=normal, spawner_recruit.priors.ricker.sigma_obs.dist=uniform, spawner_recruit.priors.ricker.sigma_obs.mean,
  spawner_recruit.priors.ricker.sigma_obs.median, spawner_recruit.priors.ricker.sigma_obs.of, spawner_recruit.priors.ricker.sigma_obs.of=variance,
  spawner_recruit.priors.ricker.sigma_obs.sd, spawner_recruit.priors.ricker.sigma_obs.sd_log, spawner_recruit.priors.ricker.sigma_obs.weights,
  spawner_recruit.priors.ricker.sigma_process, spawner_recruit.priors.ricker.sigma_process.a, spawner_recruit.priors.ricker.sigma_process.b,
  spawner_recruit.priors.ricker.sigma_process.dist, spawner_recruit.priors.ricker.sigma_process.dist=beta, spawner_recruit.priors.ricker.sigma_process.dist=dirichlet,
  spawner_recruit.priors.ricker.sigma_process.dist=gamma, spawner_recruit.priors.ricker.sigma_process.dist=half_normal,
  spawner_recruit.priors.ricker.sigma_process.dist=lognormal, spawner_recruit.priors.ricker.sigma_process.dist=normal,
  spawner_recruit.priors.ricker.sigma_process.dist=uniform, spawner_recruit.priors.ricker.sigma_process.mean, spawner_recruit.priors.ricker.sigma_process.median,
  spawner_recruit.priors.ricker.sigma_process.of, spawner_recruit.priors.ricker.sigma_process.of=variance, spawner_recruit.priors.ricker.sigma_process.sd,
  spawner_recruit.priors.ricker.sigma_process.sd_log, spawner_recruit.priors.ricker.sigma_process.weights, spawner_recruit.priors.sigma_obs,
  spawner_recruit.priors.sigma_obs.a, spawner_recruit.priors.sigma_obs.b, spawner_recruit.priors.sigma_obs.dist,
  spawner_recruit.priors.sigma_obs.dist=beta, spawner_recruit.priors.sigma_obs.dist=dirichlet, spawner_recruit.priors.sigma_obs.dist=gamma,
  spawner_recruit.priors.sigma_obs.dist=half_normal, spawner_recruit.priors.sigma_obs.dist=lognormal, spawner_recruit.priors.sigma_obs.dist=normal,
  spawner_recruit.priors.sigma_obs.dist=uniform, spawner_recruit.priors.sigma_obs.mean, spawner_recruit.priors.sigma_obs.median,
  spawner_recruit.priors.sigma_obs.of, spawner_recruit.priors.sigma_obs.of=variance, spawner_recruit.priors.sigma_obs.sd,
  spawner_recruit.priors.sigma_obs.sd_log, spawner_recruit.priors.sigma_obs.weights, spawner_recruit.priors.sigma_process,
  spawner_recruit.priors.sigma_process.a, spawner_recruit.priors.sigma_process.b, spawner_recruit.priors.sigma_process.dist,
  spawner_recruit.priors.sigma_process.dist=beta, spawner_recruit.priors.sigma_process.dist=dirichlet, spawner_recruit.priors.sigma_process.dist=gamma,
  spawner_recruit.priors.sigma_process.dist=half_normal, spawner_recruit.priors.sigma_process.dist=lognormal, spawner_recruit.priors.sigma_process.dist=normal,
  spawner_recruit.priors.sigma_process.dist=uniform, spawner_recruit.priors.sigma_process.mean, spawner_recruit.priors.sigma_process.median,
  spawner_recruit.priors.sigma_process.of, spawner_recruit.priors.sigma_process.of=variance, spawner_recruit.priors.sigma_process.sd,
  spawner_recruit.priors.sigma_process.sd_log, spawner_recruit.priors.sigma_process.weights, spawner_recruit.recruitment,
  spawner_recruit.recruitment=beverton_holt, spawner_recruit.recruitment=ricker, spawner_recruit.scenarios, spawner_recruit.scenarios.*.covariates,
  spawner_recruit.scenarios.*.covariates.*.add, spawner_recruit.scenarios.*.covariates.*.multiply, spawner_recruit.scenarios.*.covariates.*.set,
  spawner_recruit.scenarios.*.harvest_rate, spawner_recruit.scenarios.*.mortality, spawner_recruit.scenarios.*.p_HOS,
  spawner_recruit.viability, spawner_recruit.viability.draws, spawner_recruit.viability.quasi_extinction, spawner_recruit.viability.reproductive_failure,
  spawner_recruit.viability.runs, spawner_recruit.viability.years, spawner_recruit.viability.years_below, spawner_smolt.ages,
  spawner_smolt.as_published, spawner_smolt.as_published.recruitment, spawner_smolt.as_published.recruitment=beverton_holt,
  spawner_smolt.as_published.recruitment=exponential, spawner_smolt.as_published.recruitment=ricker, spawner_smolt.candidates,
  spawner_smolt.candidates=all, spawner_smolt.candidates=each, spawner_smolt.fecundity, spawner_smolt.fish, spawner_smolt.forecast_years,
  spawner_smolt.priors, spawner_smolt.priors.capacity, spawner_smolt.priors.capacity.a, spawner_smolt.priors.capacity.b,
  spawner_smolt.priors.capacity.dist, spawner_smolt.priors.capacity.dist=beta, spawner_smolt.priors.capacity.dist=dirichlet,
  spawner_smolt.priors.capacity.dist=gamma, spawner_smolt.priors.capacity.dist=half_normal, spawner_smolt.priors.capacity.dist=lognormal,
  spawner_smolt.priors.capacity.dist=normal, spawner_smolt.priors.capacity.dist=uniform, spawner_smolt.priors.capacity.mean,
  spawner_smolt.priors.capacity.median, spawner_smolt.priors.capacity.of, spawner_smolt.priors.capacity.of=variance,
  spawner_smolt.priors.capacity.sd, spawner_smolt.priors.capacity.sd_log, spawner_smolt.priors.capacity.weights,
  spawner_smolt.priors.gamma, spawner_smolt.priors.gamma.a, spawner_smolt.priors.gamma.b, spawner_smolt.priors.gamma.dist,
  spawner_smolt.priors.gamma.dist=beta, spawner_smolt.priors.gamma.dist=dirichlet, spawner_smolt.priors.gamma.dist=gamma,
  spawner_smolt.priors.gamma.dist=half_normal, spawner_smolt.priors.gamma.dist=lognormal, spawner_smolt.priors.gamma.dist=normal,
  spawner_smolt.priors.gamma.dist=uniform, spawner_smolt.priors.gamma.mean, spawner_smolt.priors.gamma.median, spawner_smolt.priors.gamma.of,
  spawner_smolt.priors.gamma.of=variance, spawner_smolt.priors.gamma.sd, spawner_smolt.priors.gamma.sd_log, spawner_smolt.priors.gamma.weights,
  spawner_smolt.priors.mu_E, spawner_smolt.priors.mu_E.a, spawner_smolt.priors.mu_E.b, spawner_smolt.priors.mu_E.dist,
  spawner_smolt.priors.mu_E.dist=beta, spawner_smolt.priors.mu_E.dist=dirichlet, spawner_smolt.priors.mu_E.dist=gamma,
  spawner_smolt.priors.mu_E.dist=half_normal, spawner_smolt.priors.mu_E.dist=lognormal, spawner_smolt.priors.mu_E.dist=normal,
  spawner_smolt.priors.mu_E.dist=uniform, spawner_smolt.priors.mu_E.mean, spawner_smolt.priors.mu_E.median, spawner_smolt.priors.mu_E.of,
  spawner_smolt.priors.mu_E.of=variance, spawner_smolt.priors.mu_E.sd, spawner_smolt.priors.mu_E.sd_log, spawner_smolt.priors.mu_E.weights,
  spawner_smolt.priors.mu_tau_M, spawner_smolt.priors.mu_tau_M.a, spawner_smolt.priors.mu_tau_M.b, spawner_smolt.priors.mu_tau_M.dist,
  spawner_smolt.priors.mu_tau_M.dist=beta, spawner_smolt.priors.mu_tau_M.dist=dirichlet, spawner_smolt.priors.mu_tau_M.dist=gamma,
  spawner_smolt.priors.mu_tau_M.dist=half_normal, spawner_smolt.priors.mu_tau_M.dist=lognormal, spawner_smolt.priors.mu_tau_M.dist=normal,
  spawner_smolt.priors.mu_tau_M.dist=uniform, spawner_smolt.priors.mu_tau_M.mean, spawner_smolt.priors.mu_tau_M.median,
  spawner_smolt.priors.mu_tau_M.of, spawner_smolt.priors.mu_tau_M.of=variance, spawner_smolt.priors.mu_tau_M.sd,
  spawner_smolt.priors.mu_tau_M.sd_log, spawner_smolt.priors.mu_tau_M.weights, spawner_smolt.priors.mu_tau_S, spawner_smolt.priors.mu_tau_S.a,
  spawner_smolt.priors.mu_tau_S.b, spawner_smolt.priors.mu_tau_S.dist, spawner_smolt.priors.mu_tau_S.dist=beta,
  spawner_smolt.priors.mu_tau_S.dist=dirichlet, spawner_smolt.priors.mu_tau_S.dist=gamma, spawner_smolt.priors.mu_tau_S.dist=half_normal,
  spawner_smolt.priors.mu_tau_S.dist=lognormal, spawner_smolt.priors.mu_tau_S.dist=normal, spawner_smolt.priors.mu_tau_S.dist=uniform,
  spawner_smolt.priors.mu_tau_S.mean, spawner_smolt.priors.mu_tau_S.median, spawner_smolt.priors.mu_tau_S.of, spawner_smolt.priors.mu_tau_S.of=variance,
  spawner_smolt.priors.mu_tau_S.sd, spawner_smolt.priors.mu_tau_S.sd_log, spawner_smolt.priors.mu_tau_S.weights,
  spawner_smolt.priors.sigma_E, spawner_smolt.priors.sigma_E.a, spawner_smolt.priors.sigma_E.b, spawner_smolt.priors.sigma_E.dist,
  spawner_smolt.priors.sigma_E.dist=beta, spawner_smolt.priors.sigma_E.dist=dirichlet, spawner_smolt.priors.sigma_E.dist=gamma,
  spawner_smolt.priors.sigma_E.dist=half_normal, spawner_smolt.priors.sigma_E.dist=lognormal, spawner_smolt.priors.sigma_E.dist=normal,
  spawner_smolt.priors.sigma_E.dist=uniform, spawner_smolt.priors.sigma_E.mean, spawner_smolt.priors.sigma_E.median,
  spawner_smolt.priors.sigma_E.of, spawner_smolt.priors.sigma_E.of=variance, spawner_smolt.priors.sigma_E.sd, spawner_smolt.priors.sigma_E.sd_log,
  spawner_smolt.priors.sigma_E.weights, spawner_smolt.priors.sigma_EM, spawner_smolt.priors.sigma_EM.a, spawner_smolt.priors.sigma_EM.b,
  spawner_smolt.priors.sigma_EM.dist, spawner_smolt.priors.sigma_EM.dist=beta, spawner_smolt.priors.sigma_EM.dist=dirichlet,
  spawner_smolt.priors.sigma_EM.dist=gamma, spawner_smolt.priors.sigma_EM.dist=half_normal, spawner_smolt.priors.sigma_EM.dist=lognormal,
  spawner_smolt.priors.sigma_EM.dist=normal, spawner_smolt.priors.sigma_EM.dist=uniform, spawner_smolt.priors.sigma_EM.mean,
  spawner_smolt.priors.sigma_EM.median, spawner_smolt.priors.sigma_EM.of, spawner_smolt.priors.sigma_EM.of=variance,
  spawner_smolt.priors.sigma_EM.sd, spawner_smolt.priors.sigma_EM.sd_log, spawner_smolt.priors.sigma_EM.weights,
  spawner_smolt.priors.sigma_Emax, spawner_smolt.priors.sigma_Emax.a, spawner_smolt.priors.sigma_Emax.b, spawner_smolt.priors.sigma_Emax.dist,
  spawner_smolt.priors.sigma_Emax.dist=beta, spawner_smolt.priors.sigma_Emax.dist=dirichlet, spawner_smolt.priors.sigma_Emax.dist=gamma,
  spawner_smolt.priors.sigma_Emax.dist=half_normal, spawner_smolt.priors.sigma_Emax.dist=lognormal, spawner_smolt.priors.sigma_Emax.dist=normal,
  spawner_smolt.priors.sigma_Emax.dist=uniform, spawner_smolt.priors.sigma_Emax.mean, spawner_smolt.priors.sigma_Emax.median,
  spawner_smolt.priors.sigma_Emax.of, spawner_smolt.priors.sigma_Emax.of=variance, spawner_smolt.priors.sigma_Emax.sd,
  spawner_smolt.priors.sigma_Emax.sd_log, spawner_smolt.priors.sigma_Emax.weights, spawner_smolt.priors.sigma_MS,
  spawner_smolt.priors.sigma_MS.a, spawner_smolt.priors.sigma_MS.b, spawner_smolt.priors.sigma_MS.dist, spawner_smolt.priors.sigma_MS.dist=beta,
  spawner_smolt.priors.sigma_MS.dist=dirichlet, spawner_smolt.priors.sigma_MS.dist=gamma, spawner_smolt.priors.sigma_MS.dist=half_normal,
  spawner_smolt.priors.sigma_MS.dist=lognormal, spawner_smolt.priors.sigma_MS.dist=normal, spawner_smolt.priors.sigma_MS.dist=uniform,
  spawner_smolt.priors.sigma_MS.mean, spawner_smolt.priors.sigma_MS.median, spawner_smolt.priors.sigma_MS.of, spawner_smolt.priors.sigma_MS.of=variance,
  spawner_smolt.priors.sigma_MS.sd, spawner_smolt.priors.sigma_MS.sd_log, spawner_smolt.priors.sigma_MS.weights,
  spawner_smolt.priors.sigma_p, spawner_smolt.priors.sigma_p.a, spawner_smolt.priors.sigma_p.b, spawner_smolt.priors.sigma_p.dist,
  spawner_smolt.priors.sigma_p.dist=beta, spawner_smolt.priors.sigma_p.dist=dirichlet, spawner_smolt.priors.sigma_p.dist=gamma,
  spawner_smolt.priors.sigma_p.dist=half_normal, spawner_smolt.priors.sigma_p.dist=lognormal, spawner_smolt.priors.sigma_p.dist=normal,
  spawner_smolt.priors.sigma_p.dist=uniform, spawner_smolt.priors.sigma_p.mean, spawner_smolt.priors.sigma_p.median,
  spawner_smolt.priors.sigma_p.of, spawner_smolt.priors.sigma_p.of=variance, spawner_smolt.priors.sigma_p.sd, spawner_smolt.priors.sigma_p.sd_log,
  spawner_smolt.priors.sigma_p.weights, spawner_smolt.priors.sigma_pop_EM, spawner_smolt.priors.sigma_pop_EM.a,
  spawner_smolt.priors.sigma_pop_EM.b, spawner_smolt.priors.sigma_pop_EM.dist, spawner_smolt.priors.sigma_pop_EM.dist=beta,
  spawner_smolt.priors.sigma_pop_EM.dist=dirichlet, spawner_smolt.priors.sigma_pop_EM.dist=gamma, spawner_smolt.priors.sigma_pop_EM.dist=half_normal,
  spawner_smolt.priors.sigma_pop_EM.dist=lognormal, spawner_smolt.priors.sigma_pop_EM.dist=normal, spawner_smolt.priors.sigma_pop_EM.dist=uniform,
  spawner_smolt.priors.sigma_pop_EM.mean, spawner_smolt.priors.sigma_pop_EM.median, spawner_smolt.priors.sigma_pop_EM.of,
  spawner_smolt.priors.sigma_pop_EM.of=variance, spawner_smolt.priors.sigma_pop_EM.sd, spawner_smolt.priors.sigma_pop_EM.sd_log,
  spawner_smolt.priors.sigma_pop_EM.weights, spawner_smolt.priors.sigma_pop_p, spawner_smolt.priors.sigma_pop_p.a,
  spawner_smolt.priors.sigma_pop_p.b, spawner_smolt.priors.sigma_pop_p.dist, spawner_smolt.priors.sigma_pop_p.dist=beta,
  spawner_smolt.priors.sigma_pop_p.dist=dirichlet, spawner_smolt.priors.sigma_pop_p.dist=gamma, spawner_smolt.priors.sigma_pop_p.dist=half_normal,
  spawner_smolt.priors.sigma_pop_p.dist=lognormal, spawner_smolt.priors.sigma_pop_p.dist=normal, spawner_smolt.priors.sigma_pop_p.dist=uniform,
  spawner_smolt.priors.sigma_pop_p.mean, spawner_smolt.priors.sigma_pop_p.median, spawner_smolt.priors.sigma_pop_p.of,
  spawner_smolt.priors.sigma_pop_p.of=variance, spawner_smolt.priors.sigma_pop_p.sd, spawner_smolt.priors.sigma_pop_p.sd_log,
  spawner_smolt.priors.sigma_pop_p.weights, spawner_smolt.priors.sigma_tau_M, spawner_smolt.priors.sigma_tau_M.a,
  spawner_smolt.priors.sigma_tau_M.b, spawner_smolt.priors.sigma_tau_M.dist, spawner_smolt.priors.sigma_tau_M.dist=beta,
  spawner_smolt.priors.sigma_tau_M.dist=dirichlet, spawner_smolt.priors.sigma_tau_M.dist=gamma, spawner_smolt.priors.sigma_tau_M.dist=half_normal,
  spawner_smolt.priors.sigma_tau_M.dist=lognormal, spawner_smolt.priors.sigma_tau_M.dist=normal, spawner_smolt.priors.sigma_tau_M.dist=uniform,
  spawner_smolt.priors.sigma_tau_M.mean, spawner_smolt.priors.sigma_tau_M.median, spawner_smolt.priors.sigma_tau_M.of,
  spawner_smolt.priors.sigma_tau_M.of=variance, spawner_smolt.priors.sigma_tau_M.sd, spawner_smolt.priors.sigma_tau_M.sd_log,
  spawner_smolt.priors.sigma_tau_M.weights, spawner_smolt.priors.sigma_tau_S, spawner_smolt.priors.sigma_tau_S.a,
  spawner_smolt.priors.sigma_tau_S.b, spawner_smolt.priors.sigma_tau_S.dist, spawner_smolt.priors.sigma_tau_S.dist=beta,
  spawner_smolt.priors.sigma_tau_S.dist=dirichlet, spawner_smolt.priors.sigma_tau_S.dist=gamma, spawner_smolt.priors.sigma_tau_S.dist=half_normal,
  spawner_smolt.priors.sigma_tau_S.dist=lognormal, spawner_smolt.priors.sigma_tau_S.dist=normal, spawner_smolt.priors.sigma_tau_S.dist=uniform,
  spawner_smolt.priors.sigma_tau_S.mean, spawner_smolt.priors.sigma_tau_S.median, spawner_smolt.priors.sigma_tau_S.of,
  spawner_smolt.priors.sigma_tau_S.of=variance, spawner_smolt.priors.sigma_tau_S.sd, spawner_smolt.priors.sigma_tau_S.sd_log,
  spawner_smolt.priors.sigma_tau_S.weights, spawner_smolt.priors.sigma_year_EM, spawner_smolt.priors.sigma_year_EM.a,
  spawner_smolt.priors.sigma_year_EM.b, spawner_smolt.priors.sigma_year_EM.dist, spawner_smolt.priors.sigma_year_EM.dist=beta,
  spawner_smolt.priors.sigma_year_EM.dist=dirichlet, spawner_smolt.priors.sigma_year_EM.dist=gamma, spawner_smolt.priors.sigma_year_EM.dist=half_normal,
  spawner_smolt.priors.sigma_year_EM.dist=lognormal, spawner_smolt.priors.sigma_year_EM.dist=normal, spawner_smolt.priors.sigma_year_EM.dist=uniform,
  spawner_smolt.priors.sigma_year_EM.mean, spawner_smolt.priors.sigma_year_EM.median, spawner_smolt.priors.sigma_year_EM.of,
  spawner_smolt.priors.sigma_year_EM.of=variance, spawner_smolt.priors.sigma_year_EM.sd, spawner_smolt.priors.sigma_year_EM.sd_log,
  spawner_smolt.priors.sigma_year_EM.weights, spawner_smolt.priors.sigma_year_MS, spawner_smolt.priors.sigma_year_MS.a,
  spawner_smolt.priors.sigma_year_MS.b, spawner_smolt.priors.sigma_year_MS.dist, spawner_smolt.priors.sigma_year_MS.dist=beta,
  spawner_smolt.priors.sigma_year_MS.dist=dirichlet, spawner_smolt.priors.sigma_year_MS.dist=gamma, spawner_smolt.priors.sigma_year_MS.dist=half_normal,
  spawner_smolt.priors.sigma_year_MS.dist=lognormal, spawner_smolt.priors.sigma_year_MS.dist=normal, spawner_smolt.priors.sigma_year_MS.dist=uniform,
  spawner_smolt.priors.sigma_year_MS.mean, spawner_smolt.priors.sigma_year_MS.median, spawner_smolt.priors.sigma_year_MS.of,
  spawner_smolt.priors.sigma_year_MS.of=variance, spawner_smolt.priors.sigma_year_MS.sd, spawner_smolt.priors.sigma_year_MS.sd_log,
  spawner_smolt.priors.sigma_year_MS.weights, spawner_smolt.recruitment, spawner_smolt.recruitment=beverton_holt,
  spawner_smolt.recruitment=exponential, spawner_smolt.recruitment=ricker, spawner_smolt.smolt_age, study.adapter,
  study.adapter=chum, study.adapter=example, study.adapter=middle_fork, study.adapter=redds, study.adapter=skagit,
  study.adapter=sturgeon, study.adapter=willamette, study.adapter=willamette_steelhead, study.covariate_defaults,
  study.covariates, study.covariates.*.begin, study.covariates.*.column, study.covariates.*.date_order, study.covariates.*.date_order=dmy,
  study.covariates.*.date_order=mdy, study.covariates.*.end, study.covariates.*.lag, study.covariates.*.max_missing,
  study.covariates.*.mean_days, study.covariates.*.round, study.covariates.*.source, study.covariates.*.source_units,
  study.covariates.*.stage, study.covariates.*.stat, study.covariates.*.stat=days_above, study.covariates.*.stat=days_below,
  study.covariates.*.stat=first_day_above, study.covariates.*.stat=max, study.covariates.*.stat=mean, study.covariates.*.stat=median,
  study.covariates.*.stat=min, study.covariates.*.stat=range, study.covariates.*.threshold, study.covariates.*.units,
  study.covariates.*.years, study.decimal, 'study.decimal=,', study.decimal=., study.description, study.family,
  study.featured, study.files, study.simulated, study.title, viability.age_shares, viability.bounds, viability.bounds.alpha_max,
  viability.bounds.alpha_min, viability.bounds.beta_max, viability.bounds.sigma_max, viability.daily, viability.facilities,
  viability.fish, viability.focal_share, viability.habitat_length, viability.passage, viability.recruitment, viability.recruitment=beverton_holt,
  viability.recruitment=ricker, viability.redds, viability.scenarios, viability.scenarios.*.harvest_rate, viability.scenarios.*.mortality,
  viability.season, viability.season.begin, viability.season.date_order, viability.season.date_order=dmy, viability.season.date_order=mdy,
  viability.season.end, viability.season.predator_year, viability.season.span, viability.shared, viability.shared=nothing,
  viability.shared=productivity, viability.shared=variance, viability.viability, viability.viability.draws, viability.viability.quasi_extinction,
  viability.viability.reproductive_failure, viability.viability.runs, viability.viability.years, viability.viability.years_below]
python:
  broodline: {__version__: null}
  broodline.calibration: {}
  broodline.calibration.plan: {FOLDER: null, DEFAULTS: null, BATCH: null, batches: settings}
  broodline.calibration.power: {YEARS: null, BROODS: null, TRUTH: null, HOPELESS: null, one_set: fitter effect seed}
  broodline.calibration.report: {BINS: null, ACCEPTED: null, calibration: page rows, power: page rows}
  broodline.calibration.sbc: {AGES: null, YEARS: null, RANKS: null, PRIORS: null, one_set: fitter index seed}
  broodline.checking: {MOST_MODELS: null, Unit: data years= covariates= models= notes=, Unit.data: null, Unit.years: null,
    Unit.covariates: null, Unit.models: null, Unit.notes: null, Checked: data units notes, Checked.data: null, Checked.units: null,
    Checked.notes: null, read_tables: study paths problems notes, check_study: study paths}
  broodline.cli: {parser: '', main: arguments=}
  broodline.commands: {}
  broodline.commands.check: {main: study table=}
  broodline.commands.init: {STARTER: null, main: folder}
  broodline.commands.refresh: {main: studies, changes: old new}
  broodline.commands.run: {main: arguments}
  broodline.compare: {}
  broodline.compare.aic: {CONFIDENCE_SET: null, aic_table: models, wald_intervals: parameters}
  broodline.compare.convergence: {INTERVAL: null, diagnose: draws, summarise: posterior names, Health: rhat_max
      ess_min divergences draws, Health.rhat_max: null, Health.ess_min: null, Health.divergences: null, Health.draws: null,
    Health.of: summary diverging, Health.faults: self limits, Health.diverged: self limits, Health.stricter: self
      sampler limits}
  broodline.compare.forecast_skill: {COVERAGE: null, QUANTILES: null, Rule: null, crps: draws observed, score: draws
      observed, recent_mean: values years, sibling_regression: lags, simple_rules: lags, rule_forecast: rule totals
      by_age}
  broodline.compare.loo: {HIGH_K: null, Estimate: elpd k influence, Estimate.elpd: null, Estimate.k: null, Estimate.influence: null,
    pareto_fit: excess, smooth: log_ratios, psis: log_likelihood, log_mean: log_likelihood, held_out: log_likelihood,
    monte_carlo_error: influence, fold_points: points fold folds}
  broodline.compare.ranking: {SMALL_DIFFERENCE: null, FALSE_CLAIMS: null, LEADING: null, Scored: name summary points
      attrs about= group= baseline=, Scored.name: null, Scored.summary: null, Scored.points: null, Scored.attrs: null,
    Scored.about: null, Scored.group: null, Scored.baseline: null, Scored.converged: null, Scored.looic: null, standard_error: elpd,
    stacking_weights: elpd, comparison_table: fits, claim_level: n_covariates, clear_effects: summary n_covariates,
    supported_effects: fits n_covariates, featured_model: table fits effects, leading_models: table fits}
  broodline.covariates: {}
  broodline.covariates.build: {DAY_UNITS: null, YEARS_AHEAD: null, Covariate: name values units= known_after=, Covariate.name: null,
    Covariate.values: null, Covariate.units: null, Covariate.known_after: null, Covariate.from_json: saved, Covariate.at: self
      years, blaming: study name, Builder: study paths, Builder.build: self name brood_years}
  broodline.covariates.units: {UNITS: null, ALIASES: null, convert: values source target}
  broodline.covariates.windows: {SUMMARIES: null, THRESHOLDS: null, Times: null, Gap: times, Undefined: '*problems',
    Window: stat= begin= end= lag= years= mean_days= threshold= max_missing= round=, Window.stat: null, Window.begin: null,
    Window.end: null, Window.lag: null, Window.years: null, Window.mean_days: null, Window.threshold: null, Window.max_missing: null,
    Window.round: null, Window.of: entry, Window.known_after: null, Window.check_fits: self step, Window.times: self
      brood_year step, Window.all_times: self brood_years step, Window.value: self series brood_year}
  broodline.documents: {MOST_BYTES: null, MOST_VALUES: null, Keys: null, Loader: null, TYPE_NAMES: null, Document: name
      values lines=, Document.name: null, Document.values: null, Document.lines: null, Document.where: self *keys,
    read_yaml: path, schema: name, violations: document rules}
  broodline.engines: {engine_named: name}
  broodline.engines.base: {STATISTICS: null, INIT_RADIUS: null, Sampler: chains= warmup= draws= thin= adapt_delta=
      max_treedepth= retries=, Sampler.chains: null, Sampler.warmup: null, Sampler.draws: null, Sampler.thin: null,
    Sampler.adapt_delta: null, Sampler.max_treedepth: null, Sampler.retries: null, Engine: '*args **kwargs', Engine.build: self
      source target, Engine.sample: self built data sampler seed threads, to_datatree: variables statistics}
  broodline.engines.choice: {OLDEST_CMDSTAN: null, OLDEST_FOR_CMDSTANPY_2: null, Choice: name version reason, Choice.name: null,
    Choice.version: null, Choice.reason: null, Choice.build_name: self program, program_source: program, choose_engine: setting}
  broodline.engines.cmdstan: {build: source target, sample: built data sampler seed threads=}
  broodline.engines.embedded: {build: source target, sample: built data sampler seed threads=}
  broodline.errors: {MOST_LISTED: null, InputError: '*problems', Problems: null, Problems.gather: self place=, Problems.raise_any: self,
    suggest: word choices}
  broodline.files: {Json: null, write: path content, update: path content, to_json: value, read_json: path, checksum: content,
    seed_for: '*parts'}
  broodline.fitting: {LOO_DRAWS: null, REFIT_LIMITS: null, log: null, Fit: groups summary health faults sampler
      attempts, Fit.groups: null, Fit.summary: null, Fit.health: null, Fit.faults: null, Fit.sampler: null, Fit.attempts: null,
    Fitter: family engine built sampler threads=, Fitter.family: null, Fitter.engine: null, Fitter.built: null,
    Fitter.sampler: null, Fitter.threads: null, Fitter.for_job: job threads, Fitter.fit: self definition seed held_out=
      limits=, Fitter.pointwise: self definition fit points held_out seed, Fitter.refit: self definition seed held_out=,
    Fitter.score_held_out: self definition seed points, Fitter.cross_validate: self definition fit seed, describe: fit}
  broodline.jobs: {THREAD_POOLS: null, main: log step *arguments}
  broodline.layout: {PACKAGE: null, WORKFLOW: null, SCHEMAS: null, STAN: null, RESOURCES: null, REFRESH_LOG: null,
    RESULTS: null, PROGRAMS: null, Folder: root, Folder.root: null, Folder.holding: work_file, Folder.plan: null,
    Folder.inputs: null, Folder.replication: null, Folder.comparison: null, Folder.page: null, Folder.report: null,
    Folder.figures: null, Folder.table: self name, Folder.model: self name, Folder.fit: self name, Folder.hindcast: self
      model year, Folder.folds: self model folds, Folder.population: self name}
  broodline.models: {family_named: name, stan_family: name}
  broodline.models.candidates: {covariate_sets: study, unknown_covariates: study keys names, unknown_in_sets: study,
    covariate_scaling: definition n_broods, design_matrix: definition n_broods, changed: values change}
  broodline.models.conventions: {mixed_years: fish notes, ages_seen: fish columns stated notes, filled: fish name
      default notes, removals: fish notes}
  broodline.models.extinction: {CHUNK: null, Criteria: years= quasi_extinction= years_below= reproductive_failure=
      draws= runs=, Criteria.years: null, Criteria.quasi_extinction: null, Criteria.years_below: null, Criteria.reproductive_failure: null,
    Criteria.draws: null, Criteria.runs: null, Projector: null, Risk: by_draw by_year, Risk.by_draw: null, Risk.by_year: null,
    Risk.risk: null, Risk.error: null, assess: projector scenarios criteria seed, spread_over: n_draws wanted}
  broodline.models.family: {Draws: null, Posterior: null, Data: null, TableSource: null, Model: name definition
      identity about= group= baseline=, Model.name: null, Model.definition: null, Model.identity: null, Model.about: null,
    Model.group: null, Model.baseline: null, Limits: rhat= ess= divergent_share=, Limits.rhat: null, Limits.ess: null,
    Limits.divergent_share: null, Family: null, Family.read: self study sources, Family.split: self data, Family.covariate_years: self
      study data, Family.models: self study data covariates notes, Family.needs: self data sampler, Family.report: self
      page results, StanFamily: null, StanFamily.program: null, StanFamily.parameters: null, StanFamily.states: null,
    StanFamily.sampler: null, StanFamily.limits: null, StanFamily.has_waic: null, StanFamily.most_refits: null,
    StanFamily.stan_data: self definition held_out=, StanFamily.label: self definition raw, StanFamily.integrated_likelihood: self
      definition posterior points held_out seed, StanFamily.hindcast_years: self study data, StanFamily.hindcast: self
      definition year fit seed, LikelihoodFamily: null, LikelihoodFamily.estimate: self definition data, point_dataset: log_likelihood
      points, flatten: dataset most=, labelled: variables coords}
  broodline.models.integration: {LOGISTIC_SCALE: null, Proposal: centre spread, Proposal.centre: null, Proposal.spread: null,
    Proposal.place: self z, Proposal.standardise: self x, Proposal.density: self x, integrate: densities current
      proposals nodes rng}
  broodline.models.life_cycle: {}
  broodline.models.life_cycle.data: {SMOLT_AGE: null, EARLY_SURVEYS: null, Network: units groups surveys years redds
      carcasses grouping passage, Network.units: null, Network.groups: null, Network.surveys: null, Network.years: null,
    Network.redds: null, Network.carcasses: null, Network.grouping: null, Network.passage: null, Network.of: definition,
    Network.points: self, default_priors: network published_mean=, priors_of: definition network, design: definition
      network, stan_data: definition held_out=}
  broodline.models.life_cycle.family: {BARGE_SURVIVAL: null, LifeCycle: null, LifeCycle.program: null, LifeCycle.parameters: null,
    LifeCycle.sampler: null, LifeCycle.limits: null, LifeCycle.most_refits: null, LifeCycle.read: null, LifeCycle.stan_data: null,
    LifeCycle.label: null, LifeCycle.covariate_years: self study data, LifeCycle.models: self study data covariates
      notes, LifeCycle.needs: self data sampler, LifeCycle.report: self page results, FAMILY: null}
  broodline.models.life_cycle.growth: {Growth: definition draws dams, Growth.definition: null, Growth.draws: null,
    Growth.dams: null, Growth.survival: self removed=, Growth.mean_survival: self removed= broods=, Growth.basin: self
      removed=, Growth.by_unit: self removed=, Growth.growing: self removed=, Growth.gain: self removed late_era=}
  broodline.models.life_cycle.posterior: {NODES: null, WEIGHTS: null, label: definition raw, poisson_lognormal: count
      mean sd}
  broodline.models.life_cycle.report: {DAMS: null, REMOVABLE: null, NEEDED: null, EFFECTS: null, growth_of: results
      model whole=, freeman_tukey: results model, write: page results}
  broodline.models.life_cycle.report.figures: {MOST_UNITS: null, counts: by_scale, survival: growth covariates,
    scales: by_scale, units: by_scale, over_time: by_scale, dam_removal: growth removals}
  broodline.models.life_cycle.simulate: {TRUTH: null, simulate: n_units surveys rng}
  broodline.models.life_cycle.tables: {SHARES: null, TAGS: null, REDDS: null, PASSAGE: null, scales_of: options,
    read: study sources, survey_years: data, check: data options oldest, at_scale: data options scale}
  broodline.models.likelihood: {normal_likelihood: observed mean sd below=, multinomial_likelihood: aged log_shares,
    log_positive: values}
  broodline.models.mark_recapture: {}
  broodline.models.mark_recapture.data: {STATES: null, TAGS: null, CAPTURE_TERMS: null, priors_of: definition, standard_effort: definition,
    stan_data: definition held_out=, breeding_interval: stop resume, label: definition raw}
  broodline.models.mark_recapture.family: {MarkRecapture: null, MarkRecapture.program: null, MarkRecapture.parameters: null,
    MarkRecapture.sampler: null, MarkRecapture.limits: null, MarkRecapture.most_refits: null, MarkRecapture.read: null,
    MarkRecapture.stan_data: null, MarkRecapture.label: null, MarkRecapture.covariate_years: self study data, MarkRecapture.models: self
      study data covariates notes, MarkRecapture.report: self page results, FAMILY: null}
  broodline.models.mark_recapture.histories: {METHODS: null, SEXES: null, UNKNOWN: null, BREEDING: null, ELSEWHERE: null,
    UNSEEN: null, 'OFF': null, RADIO_YEARS: null, TABLES: null, read: study sources, study_years: data, histories: data
      sex}
  broodline.models.mark_recapture.report: {REPLICATES: null, MOST_MISSED: null, DERIVED: null, write: page results}
  broodline.models.mark_recapture.simulate: {simulate_outcomes: values male first working x effort rng}
  broodline.models.mark_recapture.steroids: {FEWEST_KNOWN: null, HORMONES: null, Sexing: sex assigned= tree= left_out=,
    Sexing.sex: null, Sexing.assigned: null, Sexing.tree: null, Sexing.left_out: null, Sexing.accuracy: null, assign_sex: data}
  broodline.models.occurrence: {}
  broodline.models.occurrence.averaging: {DRAWS: null, Member: name weight terms estimate, Member.name: null, Member.weight: null,
    Member.terms: null, Member.estimate: null, Average: survey members, Average.survey: null, Average.members: null,
    Average.predict: self frame, Average.draws: self frame seed, Average.reaches: self scenario}
  broodline.models.occurrence.diagnostics: {FOLDS: null, SIMULATIONS: null, NEIGHBOURS: null, PERMUTATIONS: null,
    auc: present scores, cross_validated_auc: survey x, r_squared: x estimate, reach_residuals: x present nesting
      estimate rng, morans_i: values places rng}
  broodline.models.occurrence.family: {MOST_MODELS: null, TABLES: null, fingerprint: survey, Occurrence: null, Occurrence.read: self
      study sources, Occurrence.models: self study data covariates notes, Occurrence.estimate: self definition data,
    Occurrence.report: self page results, FAMILY: null}
  broodline.models.occurrence.formulas: {Term: null, NONE: null, MOST_TERMS: null, parse: formula, terms_of: formulas,
    term_name: term, candidate_set: groups}
  broodline.models.occurrence.laplace: {SEPARATED: null, Nesting: reach basin, Nesting.reach: null, Nesting.basin: null,
    Nesting.of: reaches basins, Nesting.by_reach: self values, Nesting.by_basin: self values, Curvature: nesting
      weights variances, Curvature.times: self vector, Curvature.diagonal: self, Estimate: beta covariance sds basin_effects
      log_lik fault, Estimate.beta: null, Estimate.covariance: null, Estimate.sds: null, Estimate.basin_effects: null,
    Estimate.log_lik: null, Estimate.fault: null, Likelihood: x y nesting, Likelihood.mode: self fixed variances,
    Likelihood.negative: self parameters, Likelihood.covariance: self parameters, fit: x y nesting}
  broodline.models.occurrence.report: {MOST_CHECKED: null, BASELINE: null, HEADINGS: null, write: page results}
  broodline.models.occurrence.survey: {FEWEST_SUBBASINS: null, variables_of: options, Survey: rows variables logged,
    Survey.rows: null, Survey.variables: null, Survey.logged: null, Survey.of: data variables logged, Survey.check: self,
    Survey.present: null, Survey.nesting: self rows=, Survey.is_binary: self name, Survey.scores: self frame, design: scores
      terms size}
  broodline.models.priors: {ARGUMENTS: null, POSITIVE: null, POWERS: null, BOUNDED: null, Prior: dist mean= sd=
      median= sd_log= a= b= weights= of= scale= low= high= signed= fixed_form=, Prior.dist: null, Prior.mean: null,
    Prior.sd: null, Prior.median: null, Prior.sd_log: null, Prior.a: null, Prior.b: null, Prior.weights: null, Prior.of: null,
    Prior.scale: null, Prior.low: null, Prior.high: null, Prior.signed: null, Prior.fixed_form: null, Prior.replaced: self
      stated is_sd, Prior.for_stan: self unit=, Prior.log_density: self x, Prior.draw: self n rng, with_stated: defaults
      stated place=}
  broodline.models.projection: {Step: null, project: lags broods unbred breed escape steps, Recruitment: curve alpha
      beta sigma ar= ma= error= shock= failure=, Recruitment.curve: null, Recruitment.alpha: null, Recruitment.beta: null,
    Recruitment.sigma: null, Recruitment.ar: null, Recruitment.ma: null, Recruitment.error: null, Recruitment.shock: null,
    Recruitment.failure: null, Recruitment.draw: self spawners noise effect= area=, dirichlet: weights rng}
  broodline.models.recruitment: {CURVES: null, TITLES: null, log_crowding: curve density, recruits: curve alpha
      beta spawners, capacity: curve alpha beta, reference_points: curve alpha beta, yield_profile: curve alpha
      beta spawners share, overfishing_profile: limit rates}
  broodline.models.spawner_recruit: {}
  broodline.models.spawner_recruit.candidates: {BY_CURVE: null, DESCRIBING: null, check_options: study stock, candidates: study
      stock shared covariates}
  broodline.models.spawner_recruit.conditional: {Errors: kind posterior, Errors.precision: self i j, Errors.log_change: self
      moves, Conditional: definition posterior, Conditional.siblings: self row age, Conditional.log_density: self
      row log_returns log_spawners=}
  broodline.models.spawner_recruit.data: {ERRORS: null, default_priors: stock, priors_of: definition stock, stan_data: definition
      held_out=}
  broodline.models.spawner_recruit.family: {HINDCAST_YEARS: null, SpawnerRecruit: null, SpawnerRecruit.program: null,
    SpawnerRecruit.parameters: null, SpawnerRecruit.states: null, SpawnerRecruit.most_refits: null, SpawnerRecruit.stan_data: null,
    SpawnerRecruit.label: null, SpawnerRecruit.integrated_likelihood: null, SpawnerRecruit.hindcast: null, SpawnerRecruit.read: self
      study sources, SpawnerRecruit.split: self data, SpawnerRecruit.covariate_years: self study data, SpawnerRecruit.models: self
      study data covariates notes, SpawnerRecruit.needs: self data sampler, SpawnerRecruit.hindcast_years: self
      study data, SpawnerRecruit.report: self page results, FAMILY: null}
  broodline.models.spawner_recruit.forecast: {RECENT: null, Scenario: harvest_rate= mortality= p_HOS= covariates=,
    Scenario.harvest_rate: null, Scenario.mortality: null, Scenario.p_HOS: null, Scenario.covariates: null, removal_rates: stock
      posterior, Future: definition posterior covariates scenario seed failure=, Future.run: self steps, Future.at_sea: self,
    Future.unbred: self, Future.breed: self spawners step, Future.escape: self returns step}
  broodline.models.spawner_recruit.hindcast: {known_before: definition year, hindcast_years: definition wanted,
    hindcast: definition year fit seed}
  broodline.models.spawner_recruit.loo: {COUNT_NODES: null, NODES_AN_AGE: null, REFIT_FACTOR: null, integrated_likelihood: definition
      posterior points held_out seed}
  broodline.models.spawner_recruit.posterior: {label: definition raw, count_sd: stock posterior row, hatchery_fraction: stock
      posterior, count_likelihood: stock row log_spawners sd, log_likelihood: stock posterior, shocks: errors posterior}
  broodline.models.spawner_recruit.report: {write: page results}
  broodline.models.spawner_recruit.report.checks: {write: page results view, discrepancies: view rng}
  broodline.models.spawner_recruit.report.dynamics: {ERRORS: null, write: page view, curves: names, population: view,
    spawner_recruit: view, recruits_per_spawner: view, process_errors: view, age_composition: view}
  broodline.models.spawner_recruit.report.forecasts: {AVERAGE: null, BASELINE: null, FUTURES: null, futures: results
      weights scenarios steps, write: page results view}
  broodline.models.spawner_recruit.report.management: {YIELD_SHARES: null, MEANINGS: null, write: page results view,
    brood_table: view}
  broodline.models.spawner_recruit.report.skill: {hindcast_table: results stock, write: page results stock}
  broodline.models.spawner_recruit.report.viability: {write: page results view}
  broodline.models.spawner_recruit.report.view: {View: model definition stock draws truth, View.model: null, View.definition: null,
    View.stock: null, View.draws: null, View.truth: null, View.featured: results, View.curve: null}
  broodline.models.spawner_recruit.simulate: {Truth: alpha beta phi sigma_process sigma_obs ages age_shares age_precision
      recruitment=, Truth.alpha: null, Truth.beta: null, Truth.phi: null, Truth.sigma_process: null, Truth.sigma_obs: null,
    Truth.ages: null, Truth.age_shares: null, Truth.age_precision: null, Truth.recruitment: null, simulate: truth
      years effect early n_aged rng harvest_rate=}
  broodline.models.spawner_recruit.stock: {USED: null, FEWEST_COUNTS: null, FEWEST_BROODS: null, Stock: years step
      table_ages ages count detection_limit known_sd aged harvest_rate catch broodstock area mixed n_wild n_hatchery
      notes=, Stock.years: null, Stock.step: null, Stock.table_ages: null, Stock.ages: null, Stock.count: null,
    Stock.detection_limit: null, Stock.known_sd: null, Stock.aged: null, Stock.harvest_rate: null, Stock.catch: null,
    Stock.broodstock: null, Stock.area: null, Stock.mixed: null, Stock.n_wild: null, Stock.n_hatchery: null, Stock.notes: null,
    Stock.lags: null, Stock.n_broods: null, Stock.brood_years: null, Stock.scale: null, Stock.log_count: null, Stock.run: self
      spawners p_hos rows=, Stock.observed_run: self, Stock.points: self, stock_definition: fish options, stock_of: definition,
    check_length: stock}
  broodline.models.spawner_smolt: {}
  broodline.models.spawner_smolt.basin: {Index: null, STAGES: null, FEWEST_SMOLT_COUNTS: null, Basin: rows ages
      smolt_age fecundity notes, Basin.rows: null, Basin.ages: null, Basin.smolt_age: null, Basin.fecundity: null,
    Basin.notes: null, Basin.pops: null, Basin.pop: null, Basin.years: null, Basin.year: null, Basin.rows_before: null,
    Basin.rows_after: null, Basin.sea_years: null, Basin.brood_years: null, Basin.aged: null, Basin.counts: null,
    Basin.known_sd: null, Basin.log_counts: null, Basin.mean_eggs: null, Basin.cohorts: null, Basin.at_sea: null,
    Basin.points: self, basin_definition: data options, basin_of: definition}
  broodline.models.spawner_smolt.data: {SIGMAS: null, COVARIATE_STAGES: null, typical_spawners: basin, rough_capacity: basin,
    default_priors: basin, priors_of: definition basin, stage_masks: definition, stan_data: definition held_out=}
  broodline.models.spawner_smolt.family: {FECUNDITY: null, SpawnerSmolt: null, SpawnerSmolt.program: null, SpawnerSmolt.parameters: null,
    SpawnerSmolt.sampler: null, SpawnerSmolt.limits: null, SpawnerSmolt.stan_data: null, SpawnerSmolt.label: null,
    SpawnerSmolt.integrated_likelihood: null, SpawnerSmolt.read: self study sources, SpawnerSmolt.covariate_years: self
      study data, SpawnerSmolt.models: self study data covariates notes, SpawnerSmolt.needs: self data sampler,
    SpawnerSmolt.report: self page results, FAMILY: null}
  broodline.models.spawner_smolt.forecast: {RECENT: null, eggs: curve potential capacity, correlation_factor: pairs
      size, Future: definition draws covariates horizon seed, Future.spawners: self pop, forecast: future}
  broodline.models.spawner_smolt.posterior: {MILLION: null, LOGGED: null, BATCHES: null, label: definition raw,
    imputed_states: basin, states_and_sds: basin posterior, log_likelihood: basin posterior, held_out_likelihood: definition
      posterior points held_out seed}
  broodline.models.spawner_smolt.report: {HORIZON: null, ODDS: null, write: page results}
  broodline.models.spawner_smolt.report.figures: {MOST_PANELS: null, production: basin draws curve, abundance: basin
      draws stage rng futures=, observation_error: basin draws, age_composition: basin draws}
  broodline.models.spawner_smolt.simulate: {TRUTH: null, MEAN_EGGS: null, EGG_SD: null, AGE_SD: null, simulate: n_pops
      years rng ages= smolt_age=}
  broodline.models.viability: {}
  broodline.models.viability.family: {SHARING: null, FISH_COLUMNS: null, TABLES: null, Viability: null, Viability.program: null,
    Viability.parameters: null, Viability.sampler: null, Viability.most_refits: null, Viability.has_waic: null,
    Viability.read: self study sources, Viability.models: self study data covariates notes, Viability.needs: self
      data sampler, Viability.stan_data: self definition held_out=, Viability.label: self definition raw, Viability.report: self
      page results, FAMILY: null}
  broodline.models.viability.predation: {SEASON: null, FEWEST_NEIGHBOURS: null, loess: x y at span, timing_factor: fish
      predators span, timing_factors: daily years stated, expanded_kill: passage factors focal_share}
  broodline.models.viability.projection: {parameters: posterior pop, residuals: curve alpha beta broods, autocorrelation: errors
      years, projector: run name curve posterior criteria}
  broodline.models.viability.reconstruction: {FEWEST_BROODS: null, COLUMNS: null, Run: table ages compositions notes,
    Run.table: null, Run.ages: null, Run.compositions: null, Run.notes: null, Run.broods: null, reconstruct: data
      options}
  broodline.models.viability.report: {UNIDENTIFIED: null, subjects: results, scenarios: results, write: page results}
  broodline.models.viability.surveys: {FEWEST_PAIRS: null, impute: table, apportion: count redds facilities lengths
      focal_share}
  broodline.outcome: {FAILURE: null, closing_message: studies started failed}
  broodline.report: {}
  broodline.report.closing: {replication: page results, convergence: page results, sources: page results}
  broodline.report.comparison: {MOST_PLOTTED: null, HEADINGS: null, verdict: table, write: page results table= name=}
  broodline.report.criticism: {EXTREME: null, SENSITIVE: null, POWERS: null, Checks: null, MEASURES: null, write: page
      results checks priors draws labels, normal_checks: name z rng measures, misfit: counts expected, age_check: aged
      shares rng, predictive_checks: page checks, sensitivity: draws log_density, prior_sensitivity: page draws
      log_prior log_likelihood, prior_against_posterior: pairs}
  broodline.report.effects: {MOST_PLOTTED: null, ALIKE: null, effect_rows: results, correlations: results, finding: results
      on=, write: page results truth on=, covariates_and_effects: results names gamma truth}
  broodline.report.html: {write_report: folder, write_index: path}
  broodline.report.overview: {MOST_PLOTTED: null, write: page results}
  broodline.report.page: {MOST_ROWS: null, Page: folder title description= simulated= findings= warnings= intervals=
      agreement= headline= sections=, Page.folder: null, Page.title: null, Page.description: null, Page.simulated: null,
    Page.findings: null, Page.warnings: null, Page.intervals: null, Page.agreement: null, Page.headline: null, Page.sections: null,
    Page.section: self heading, Page.say: self text, Page.link: self links, Page.figure: self name figure caption,
    Page.export: self name frame, Page.table: self frame caption file= flagged= places=, Page.save: self}
  broodline.report.plots: {BLUE: null, ORANGE: null, GREEN: null, PURPLE: null, SKY: null, YELLOW: null, GREY: null,
    PALETTE: null, INTERVAL: null, WIDTH: null, blank: height, single: height=, panels: n columns height= **options,
    short: label most=, plain_ticks: axis bins=, year_ticks: axes bins=, band: axes x draws colour= label=, dots: axes
      x y label= size=, histogram: axes draws label truth= limits=, forest: axes labels lower middle upper colours=,
    forest_height: rows, legend_above: figure axes columns=}
  broodline.report.summaries: {HDI: null, ROPE: null, interval: draws, in_words: draws digits= most_places=, hdi: draws
      mass=, hdi_in_words: draws digits=, in_rope: draws}
  broodline.report.truth: {true_values: results, write: page results truth}
  broodline.report.viability: {MORTALITIES: null, LINES: null, Subject: projector years spawners step=, Subject.projector: null,
    Subject.years: null, Subject.spawners: null, Subject.step: null, criteria_of: results, risks: results subjects
      scenarios, write: page results subjects scenarios basis}
  broodline.results: {Results: folder, Results.data: null, Results.covariates: null, Results.verdict: null, Results.table: self
      name, Results.file: self key, Results.definition: self model, Results.posterior: self model variables=, Results.log_likelihood: self
      model, Results.scored: self model, Results.seed: self *purpose}
  broodline.retrieval: {log: null, retrieve: study settings, paths_of: copies, simulated_copies: study folder}
  broodline.saved: {FORMAT_VERSION: null, save_fit: path groups attrs, table_group: frame, load_group: path group=
      variables=}
  broodline.settings: {CONFIG: null, Settings: studies= engine= seed= sampler= folds= offline= mirrors= usgs_url=
      calibration=, Settings.studies: null, Settings.engine: null, Settings.seed: null, Settings.sampler: null,
    Settings.folds: null, Settings.offline: null, Settings.mirrors: null, Settings.usgs_url: null, Settings.calibration: null,
    Settings.from_config: config, Settings.of_project: '', Settings.study_files: self, config_file: '', known_studies: '',
    find_study: entry}
  broodline.sources: {}
  broodline.sources.catalog: {INDICES: null, PARAMETERS: null, STATISTICS: null, Gauge: site parameter= statistic=,
    Gauge.site: null, Gauge.parameter: null, Gauge.statistic: null, Source: name url= credit= licence= sha256= instead=
      gauge=, Source.name: null, Source.url: null, Source.credit: null, Source.licence: null, Source.sha256: null,
    Source.instead: null, Source.gauge: null, Source.simulated: null, Source.live: null, Source.mirrored_as: self,
    catalog: '', named: name, covariate_source: text}
  broodline.sources.formats: {SIMULATED_GAUGE: null, read_series: source path station=}
  broodline.sources.needs: {outside_source: entry, sources_of: study}
  broodline.sources.ocean: {Months: null, read_npgo: path, read_pdo: path, read_upwelling: path station}
  broodline.sources.own: {TIME_COLUMNS: null, read_own: path column decimal= order=}
  broodline.sources.series: {STEPS: null, Series: name start values units= remarks=, Series.name: null, Series.start: null,
    Series.values: null, Series.units: null, Series.remarks: null, Series.of: name times values step units=, Series.step: null,
    Series.times: self, Series.at: self times, Series.spans: self first last, dates_in_words: times}
  broodline.sources.store: {Span: null, CONNECT_SECONDS: null, log: null, Copy: path origin sha256 warning=, Copy.path: null,
    Copy.origin: null, Copy.sha256: null, Copy.warning: null, Copy.is_intact: self, Unavailable: null, Store: settings,
    Store.obtain: self source span=, Store.copies: self source reasons, Store.download: self source, Store.fetch: self
      source, Store.keep: self source content, explain_missing: missing settings}
  broodline.sources.usgs: {UNITS: null, NO_VALUE: null, ATTEMPTS: null, PAUSE_SECONDS: null, log: null, download: gauge
      base_url, read_daily: path gauge}
  broodline.steps: {}
  broodline.steps.build: {run: output}
  broodline.steps.calibrate: {log: null, run: built settings_text output}
  broodline.steps.compare: {FILES: null, INTERNAL: null, HEALTH: null, run: output}
  broodline.steps.draw: {run: output}
  broodline.steps.fit: {LIBRARIES: null, run: job_file threads output}
  broodline.steps.fold: {run: job_file threads fit fold folds output}
  broodline.steps.hindcast: {run: job_file threads year output}
  broodline.steps.index: {run: output}
  broodline.steps.judge: {run: '*batches'}
  broodline.steps.prepare: {log: null, run: study_file settings_text sources plan_file}
  broodline.steps.publish: {run: page}
  broodline.steps.replicate: {run: output}
  broodline.steps.retrieve: {run: study settings output}
  broodline.steps.tabulate: {run: prepared output}
  broodline.studies: {adapter_of: study}
  broodline.studies.chum: {AGES: null, KEYS: null, PRINTED: null, FORECAST_2020: null, tidy: paths, replicate: results,
    extend: page results}
  broodline.studies.example: {SEED: null, YEARS: null, TRUTH: null, CAUSE: null, GAMMA: null, CAUSE_WINDOW: null,
    HARVEST_RATE: null, river: years rng, simulate: '', truth: ''}
  broodline.studies.middle_fork: {YEARS: null, FIRST_SURVEY: null, FIRST_USED: null, UPPER: null, LOON_2013: null,
    PRINTED: null, tidy: paths, replicate: results, extend: page results}
  broodline.studies.redds: {SEED: null, REACHES: null, SUBBASINS: null, SEGMENTS: null, POPULATIONS: null, YEARS: null,
    RECORDS: null, LOGGED: null, INTERCEPT: null, SDS: null, EFFECTS: null, draw: seed=, simulate: '', truth: ''}
  broodline.studies.replication: {Check: quantity published ours agrees note, Check.quantity: null, Check.published: null,
    Check.ours: null, Check.agrees: null, Check.note: null, within: quantity published ours low high note=, near: quantity
      published ours tolerance note=, relative: quantity published ours share note=}
  broodline.studies.skagit: {EFFECTS: null, SMOLT_AGE: null, tidy: paths, against_hatchery_survival: results lag=,
    replicate: results, extend: page results}
  broodline.studies.sturgeon: {SEED: null, YEARS: null, MARKED: null, TAGGED: null, SEXED: null, BLOOD_OF_SEXED: null,
    BLOOD_OF_OTHERS: null, WARMING: null, VALUES: null, STEROIDS: null, draw: seed=, simulate: '', truth: ''}
  broodline.studies.willamette: {tidy: paths, replicate: results, extend: page results}
  broodline.studies.willamette_steelhead: {POPULATIONS: null, YEARS: null, LAST_SOUND_YEAR: null, FOCAL_SHARE: null,
    TAGGED_SHARE: null, FALLS_SHARE: null, KILLED: null, TABLE_1: null, RATES: null, WAIC: null, falls_counts: path,
    tidy: paths, arithmetic: falls, inferred_2017_rate: '', replicate: results, extend: page results}
  broodline.study: {TABLE_SUFFIXES: null, Study: path document problems= refused=, Study.path: null, Study.document: null,
    Study.problems: null, Study.refused: null, Study.values: null, Study.name: null, Study.family: null, Study.covariates: null,
    Study.get: self key default=, Study.where: self *keys, Study.choices: self key default, Study.tables: self,
    Study.own_files: self, is_own_table: source, families: '', load_study: path}
  broodline.tables: {}
  broodline.tables.columns: {Kind: null, YEARS: null, MOST_FISH: null, FLAGS: null, Column: name kind required=
      filled= is_key= choices=, Column.name: null, Column.kind: null, Column.required: null, Column.filled: null,
    Column.is_key: null, Column.choices: null, key_column: name, Table: name frame problems= notes=, Table.name: null,
    Table.frame: null, Table.problems: null, Table.notes: null, Table.refuse: self rows cause, Table.refuse_repeats: self
      keys, read_table: source columns decimal=, read_columns: grid columns decimal=}
  broodline.tables.dates: {MONTHS: null, parse_month: text, date_order: name texts stated, parse_date: text order=,
    parse_dates: table order}
  broodline.tables.export: {as_text: value, to_csv: frame digits=, write_csv: path frame}
  broodline.tables.fish: {HEADER: null, MOST_YEARS: null, MOST_POPULATIONS: null, OLDEST_AGE: null, OPTIONAL: null,
    age_column: age, ages_in: columns, read_fish: grid decimal= extra=, populations: fish}
  broodline.tables.grid: {MOST_BYTES: null, MOST_ROWS: null, MOST_COLUMNS: null, HEADER_WITHIN: null, Cell: null,
    Row: null, HeaderTest: null, Grid: name header rows delimiter= notes=, Grid.name: null, Grid.header: null, Grid.rows: null,
    Grid.delimiter: null, Grid.notes: null, header_key: name, read_grid: path required is_header=, as_grid: source
      required, grid_of: name frame}
  broodline.tables.numbers: {MISSING: null, SENTINELS: null, is_missing: cell, parse_number: cell decimal, two_way: cell,
    evident_decimal: cells, likely_decimal: cells delimiter counts}
  broodline.text: {slug: name, number: value digits= most_places=, places_for: typical, listing: items most=, runs: steps,
    year_list: years, count: n noun}
  broodline.wiring: {NAME: null, UNIT: null, growing: first, Run: config checkpoints workflow, Run.retrieval_inputs: self
      wildcards, Run.preparation_inputs: self wildcards, Run.prepared: self wildcards, Run.fit_inputs: self wildcards,
    Run.comparison_inputs: self wildcards, Run.compared: self wildcards, Run.drawing_inputs: self wildcards, Run.compile_memory: self
      wildcards attempt, Run.fit_threads: self wildcards, Run.fit_memory: self wildcards attempt, Run.fit_minutes: self
      wildcards attempt, Run.begin: self workflow, Run.conclude: self failed=}
