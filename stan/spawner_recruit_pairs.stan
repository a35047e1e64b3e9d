// Spawner-recruit pairs with no ages, as a regression: see docs/model.md.
//
// A brood without a pair keeps its place in the series of process errors, as a
// parameter. Abundances are in units of a typical spawner count.
functions {
  #include priors.stan
  #include ar1.stan
  #include process_errors.stan
  #include recruitment.stan
  #include capacity.stan
  #include gaps.stan
  #include observations.stan
}
data {
  int<lower=1> n_broods;
  int<lower=1> n_pairs;
  int<lower=1> curve;            // see recruitment.stan
  int<lower=1, upper=3> errors;  // AR(1), MA(1), independent
  int<lower=0> n_covariates;
  matrix[n_pairs, n_covariates] X;

  vector[n_pairs] log_count;
  int<lower=0, upper=1> noisy;  // 0 takes the counts as exact
  vector<lower=0>[n_pairs] known_sd;
  vector[n_pairs] log_area;  // relative to the last year's

  // The pairs whose recruits are not held out, and each brood's place among
  // the errors of those pairs followed by the errors of all other broods.
  int<lower=1, upper=n_pairs> n_seen;
  array[n_seen] int<lower=1, upper=n_pairs> seen;
  vector[n_seen] log_recruits;
  array[n_broods] int<lower=1, upper=n_broods> place;

  #include lags_data.stan
  #include capacity_data.stan
  #include gaps_data.stan

  vector[3] prior_alpha;
  vector[3] prior_inverse_beta;
  vector[3] prior_sigma_process;
  vector[2] prior_gamma;  // normal
  vector[2] prior_phi;    // beta, stretched over (-1, 1)
  vector[3] prior_spawners_median;
  vector[3] prior_spawners_sd;
}
transformed data {
  #include error_names.stan

  // Where a count's error is wide, the other years and the recruits set the scale.
  vector[n_pairs] count_scale = known_sd ./ sqrt(1 + 4 * square(known_sd));
}
parameters {
  // Offsets and multipliers are rough posterior means and SDs: they only shorten the warm-up.
  real z_alpha;
  real<multiplier=0.5> log_free_beta;  // this is beta, unless a capacity is stated
  vector<multiplier=0.2>[n_covariates] gamma;
  vector<lower=-1, upper=1>[errors != INDEPENDENT] phi;
  real<offset=-0.8, multiplier=0.25> log_sigma_process;
  vector[errors == MA1] z_first_shock;
  vector[n_broods - n_seen] z_unseen;
  vector[noisy * n_pairs] z_spawners;
  vector<multiplier=0.2>[noisy] log_spawners_median;
  vector<offset=-0.6, multiplier=0.25>[noisy] log_spawners_sd;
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
  vector[n_pairs] log_S = log_count;
  vector[n_broods] w;  // process errors
  real log_jacobian;   // of the map from the z parameters to those that the priors are on
  if (noisy) {
    log_S += count_scale .* z_spawners;
  }
  {
    // log R = log alpha + gamma . X + log S - crowding(beta S) + w is solved for the process errors w.
    // Log alpha is sampled as their mean plus an error.
    real sigma = exp(log_sigma_process);
    real alpha_error = error_of_mean(n_seen, errors, phi, sigma);
    vector[n_pairs] crowders = log_S;  // as logs
    if (n_lags > 0) {
      lag_shares = lag_shares_of(lag_ratio, 1, n_lags);
      crowders = log_crowders(append_row(log_S, log_outside), lagged, lag_shares[lagged_pop]);
    }
    if (n_capacities > 0) {
      log_alpha = log_growth_at(z_alpha, growth_place, 1);
      log_beta = log_beta_given_capacity(curve, log_alpha, log_capacity[1], log_free_beta);
    }
    vector[n_pairs] expected = log_curve(curve, log_S, log_beta - log_area + crowders);
    if (n_gaps > 0) {
      expected += with_gaps(X, gap[cell_gap], cell_terms, design_cell) * gamma;
    } else if (n_covariates > 0) {
      expected += X * gamma;
    }
    vector[n_seen] residual = log_recruits - expected[seen];
    if (n_capacities > 0) {
      log_jacobian = log_growth_slope(z_alpha, growth_place, 1) + (n_broods - n_seen) * log_sigma_process;
    } else {
      log_alpha = mean(residual) + alpha_error * z_alpha;
      log_jacobian = log(alpha_error) + (n_broods - n_seen) * log_sigma_process;
    }
    w = append_row(residual - log_alpha, sigma * z_unseen)[place];
  }
}
model {
  target += log_jacobian;

  // Priors
  target += positive_prior(log_alpha, prior_alpha);
  target += positive_prior(-log_free_beta, prior_inverse_beta);
  target += positive_prior(log_sigma_process, prior_sigma_process);
  target += normal_lpdf(gamma | prior_gamma[1], prior_gamma[2]);
  if (errors != INDEPENDENT) {
    target += stretched_beta_lpdf(phi[1] | prior_phi);
  }

  #include capacity_model.stan
  #include lags_model.stan
  #include gaps_model.stan

  // Log recruits scatter about the spawner-recruit curve.
  target += process_errors_lpdf(w | errors, phi, exp(log_sigma_process), z_first_shock);

  // Counts. True spawners need a distribution of their own: under a flat prior they would spread
  // as widely as the counts, and the bias that count errors give a regression would remain.
  if (noisy) {
    target += positive_prior(log_spawners_median[1], prior_spawners_median);
    target += positive_prior(log_spawners_sd[1], prior_spawners_sd);
    target += normal_lpdf(log_S | log_spawners_median[1], exp(log_spawners_sd[1]));
    target += spawner_counts_lpdf(log_count | log_S, known_sd);
  }
}
