// Age-structured spawner-recruit model of one population: see docs/model.md.
//
// To learn the model, read plain/spawner_recruit.stan first. It runs forwards, from spawners to recruits to runs.
// This program has every option, and runs backwards because that samples faster. Its model is in two places:
//
// - The transformed parameters hold the equations, solved backwards. states_sampling.stan goes from each year's
//   spawners, through the harvest, to the run and to each brood's recruits. The recruitment equation is then
//   solved for the process errors. Mixed with these are steps that only rescale the sampler's z parameters.
// - The model block, with states_model.stan, holds the densities: of the priors, the process and the observations.
//   It adds `log_jacobian`, which corrects for the backward order and the rescaling.
functions {
  #include informed.stan
  #include priors.stan
  #include ar1.stan
  #include process_errors.stan
  #include recruitment.stan
  #include capacity.stan
  #include gaps.stan
  #include age_shares.stan
  #include observations.stan
}
data {
  #include states_data.stan

  int<lower=1> curve;            // see recruitment.stan
  int<lower=1, upper=3> errors;  // AR(1), MA(1), independent
  int<lower=0> n_covariates;
  matrix[n_broods, n_covariates] X;

  // A random walk with mean zero is a sum of cosines with independent weights.
  int<lower=0, upper=1> has_walk;
  int<lower=0, upper=1> has_drift;
  int<lower=0> n_waves;
  matrix[n_broods, n_waves] waves;
  vector[n_waves] wave_size;            // the SD of each weight, for steps of SD 1
  matrix[n_ages, n_ages - 1] contrasts;  // orthonormal, among ages

  #include lags_data.stan
  #include capacity_data.stan
  #include gaps_data.stan

  vector[3] prior_alpha;
  vector[3] prior_inverse_beta;
  vector[3] prior_sigma_process;
  vector[3] prior_sigma_walk;
  vector[3] prior_sigma_age_drift;
  vector[2] prior_gamma;       // normal
  vector[2] prior_phi;         // beta, stretched over (-1, 1)
  vector[2] prior_logit_kelt;  // normal
  vector[n_ages] prior_age_shares;
}
transformed data {
  #include error_names.stan
  #include states_setup.stan

  matrix[n_covariates, n_broods] gamma_estimator;
  matrix[n_covariates, n_covariates] gamma_spread;
  if (n_covariates > 0) {
    matrix[n_covariates, n_covariates] ridge = inverse_spd(add_diag(crossprod(X), 0.5 + 0.2 / square(prior_gamma[2])));
    gamma_estimator = ridge * X';
    gamma_spread = cholesky_decompose(0.5 * (ridge + ridge'));
  }
  vector[n_ages] log_rough = log(rough_shares[1]');
  int n_drifts = has_drift * n_waves * (n_ages - 1);
  vector[n_drifts] drift_size;
  vector[n_drifts] drift_precision;  // roughly what the broods say of each weight
  if (has_drift) {
    drift_size = to_vector(rep_matrix(wave_size, n_ages - 1));
    drift_precision = to_vector(rep_matrix(12 * rough_shares[1] * square(contrasts), n_waves));
  }
}
parameters {
  // Offsets and multipliers are rough posterior means and SDs: they only shorten the warm-up.
  real z_alpha;
  real<multiplier=0.5> log_free_beta;  // this is beta, unless a capacity is stated
  vector[n_covariates] z_gamma;
  vector<lower=-1, upper=1>[errors != INDEPENDENT] phi;
  real<offset=-0.8, multiplier=0.25> log_sigma_process;
  vector<offset=-1.7, multiplier=0.5>[fit_sigma_obs] log_sigma_obs;
  vector<multiplier=0.2>[n_ages - 1] share_ratio;
  vector[errors == MA1] z_first_shock;
  vector<offset=-2.3, multiplier=0.5>[has_walk] log_sigma_walk;
  vector[has_walk * n_waves] z_walk;
  vector<offset=-2.3, multiplier=0.4>[has_drift] log_sigma_age_drift;
  vector[n_drifts] z_drift;
  vector<offset=-2, multiplier=0.2>[has_repeats] logit_kelt;
  #include states_parameters.stan
  vector<offset=-1>[n_lags] lag_ratio;
  vector[n_outside] z_outside;
  vector[n_capacities] z_capacity;
  vector[n_gaps] gap;  // the covariates in years that were not measured
}
transformed parameters {
  matrix[n_lags > 0, n_lags + 1] lag_shares;
  vector[n_outside] log_outside = outside_mean + outside_sd .* z_outside;
  vector[n_capacities] log_capacity = capacity_centre + capacity_scale .* z_capacity;
  real log_alpha;
  real log_beta = log_free_beta;
  vector[n_covariates] gamma;
  vector[n_broods] w;  // process errors
  vector[has_walk * n_broods] walk;
  vector[has_walk * n_waves] walk_weights;
  vector[n_drifts] drift_weights;
  vector[n_ages] age_shares = softmax(log_rough + append_row(share_ratio, 0));
  matrix[1, n_ages] mean_shares = rep_matrix(age_shares', 1);
  matrix[n_shifts, n_ages] share_shift;
  vector[1] obs_sd = rep_vector(1, 1);
  real log_jacobian = 0;
  if (fit_sigma_obs) {
    obs_sd = exp(log_sigma_obs);
  }
  if (has_drift) {
    vector[n_drifts] scale = inv_sqrt(inv_square(exp(log_sigma_age_drift[1]) * drift_size) + drift_precision);
    drift_weights = scale .* z_drift;
    share_shift = waves * to_matrix(drift_weights, n_waves, n_ages - 1) * contrasts';
    log_jacobian += sum(log(scale));
  }

  #include states_sampling.stan

  {
    // Model: the recruitment equation, where S allows for the success of hatchery fish, and beta for habitat area.
    //   log R = log alpha + gamma . X + walk + log S - crowding(beta S) + w
    // The recruits are known by now, so it is solved for the process errors w, a term at a time.
    // Sampler: gamma, log alpha and the walk are each drawn as their regression estimate plus an error.
    vector[n_broods] log_parents = log_effective(log_S, mixed_year, p_HOS, hatchery_success)[1 : n_broods];
    real sigma = exp(log_sigma_process);
    real alpha_error = error_of_mean(n_broods, errors, phi, sigma);
    vector[n_broods] crowders = log_parents;  // as logs
    if (n_lags > 0) {
      lag_shares = lag_shares_of(lag_ratio, 1, n_lags);
      crowders = log_crowders(append_row(log_parents, log_outside), lagged, lag_shares[lagged_pop]);
    }
    if (n_capacities > 0) {
      // Growth is alpha, times the share that count as spawners, times their 1 / (1 - kelt survival) spawnings.
      real log_growth = log_growth_at(z_alpha, growth_place, 1);
      log_alpha = log_growth - log(dot_product(age_shares, spawning));
      if (has_repeats) {
        log_alpha -= log1p_exp(logit_kelt[1]);
      }
      log_beta = log_beta_given_capacity(curve, log_growth, log_capacity[1], log_free_beta);
    }
    w = log_R - log_curve(curve, log_parents, log_beta - log_area + crowders);
    if (n_covariates > 0) {
      gamma = gamma_estimator * w + sigma * (gamma_spread * z_gamma);
      if (n_gaps > 0) {
        w -= with_gaps(X, gap[cell_gap], cell_terms, design_cell) * gamma;
      } else {
        w -= X * gamma;
      }
    }
    if (n_capacities > 0) {
      log_jacobian += log_growth_slope(z_alpha, growth_place, 1) + n_covariates * log_sigma_process;
    } else {
      log_alpha = mean(w) + alpha_error * z_alpha;
      log_jacobian += log(alpha_error) + n_covariates * log_sigma_process;
    }
    w -= log_alpha;
    if (has_walk) {
      vector[n_waves] precision = rep_vector(inv_square(sigma), n_waves);
      vector[n_waves] spread;
      if (errors == AR1) {
        precision = (square(1 - phi[1]) + phi[1] * inv_square(wave_size)) / square(sigma);
      }
      spread = inv_sqrt(inv_square(exp(log_sigma_walk[1]) * wave_size) + precision);
      walk_weights = square(spread) .* precision .* (waves' * w) + spread .* z_walk;
      walk = waves * walk_weights;
      w -= walk;
      log_jacobian += sum(log(spread));
    }
  }
}
model {
  target += log_jacobian;

  // --- Priors
  target += positive_prior(log_alpha, prior_alpha);
  target += positive_prior(-log_free_beta, prior_inverse_beta);
  target += positive_prior(log_sigma_process, prior_sigma_process);
  target += normal_lpdf(gamma | prior_gamma[1], prior_gamma[2]);
  if (errors != INDEPENDENT) {
    target += stretched_beta_lpdf(phi[1] | prior_phi);
  }
  if (fit_sigma_obs) {
    target += positive_prior(log_sigma_obs[1], prior_sigma_obs);
  }
  if (has_ages) {
    target += shares_prior(age_shares, prior_age_shares);
  }
  if (has_repeats) {
    target += normal_lpdf(logit_kelt | prior_logit_kelt[1], prior_logit_kelt[2]);
  }

  #include capacity_model.stan
  #include lags_model.stan
  #include gaps_model.stan

  // --- Process
  // Log recruits scatter about the spawner-recruit curve: w is log R less its expectation.
  target += process_errors_lpdf(w | errors, phi, exp(log_sigma_process), z_first_shock);
  // Productivity, and the mean age shares, may each take a random step from one brood to the next.
  if (has_walk) {
    target += positive_prior(log_sigma_walk[1], prior_sigma_walk);
    target += normal_lpdf(walk_weights | 0, exp(log_sigma_walk[1]) * wave_size);
  }
  if (has_drift) {
    target += positive_prior(log_sigma_age_drift[1], prior_sigma_age_drift);
    target += normal_lpdf(drift_weights | 0, exp(log_sigma_age_drift[1]) * drift_size);
  }

  #include states_model.stan
}
