// The spawner-recruit pairs of several populations, partly pooled: see docs/pooling.md.
//
// The recruitment equation is solved for the process errors, in the transformed parameters. A year without a pair
// keeps its place in its population's series of errors, as a parameter. Each population's abundances are in
// units of its typical count.
functions {
  #include informed.stan
  #include priors.stan
  #include ar1.stan
  #include recruitment.stan
  #include capacity.stan
  #include gaps.stan
  #include observations.stan
}
data {
  int<lower=2> n_pops;
  int<lower=1> n_pairs;
  vector[n_pairs] log_count;
  int<lower=1, upper=n_pairs> n_broods;  // the pairs whose recruits are not held out
  array[n_broods] int<lower=1, upper=n_pairs> brood_pair;
  array[n_broods] int<lower=1, upper=n_pops> brood_pop;
  vector[n_broods] log_recruits;
  vector[n_broods] log_area;  // relative to the last year's

  // Each year from a population's first pair to its last has an error.
  int<lower=n_broods> n_errors;
  array[n_errors] int place;  // among the errors of the broods, followed by all the others
  array[n_pops] int first_error;
  array[n_errors - n_pops] int later_error;
  array[n_errors - n_pops] int earlier_error;

  // The counts that have a known error. The others are taken as exact.
  int<lower=0, upper=n_pops> n_noisy_pops;
  int<lower=0, upper=n_pairs> n_noisy;
  array[n_noisy] int noisy_pair;
  array[n_noisy] int noisy_pop;  // among those populations
  vector<lower=0>[n_noisy] known_sd;
  vector[3] prior_spawners_median;
  vector[3] prior_spawners_sd;

  #include pool_data.stan
  #include lags_data.stan
  #include capacity_data.stan
  #include gaps_data.stan
}
transformed data {
  #include error_names.stan
  #include pool_setup.stan

  vector[n_noisy] count_scale = known_sd ./ sqrt(1 + 4 * square(known_sd));
  vector[n_broods] log_per_count = log_recruits - log_count[brood_pair];
  vector[n_broods] count_density = exp(log_count[brood_pair] - log_area);
}
parameters {
  real z_mean_alpha;
  real<offset=0.7, multiplier=0.3> mean_log_inverse_beta;
  real<offset=-0.8, multiplier=0.1> mean_log_process;
  vector<offset=-1, multiplier=0.3>[n_spreads] log_spread;
  real<lower=-1, upper=1> correlation;
  real<lower=-1, upper=1> rho_year;
  real<offset=-1, multiplier=0.2> log_sigma_year;
  vector<lower=-1, upper=1>[errors == AR1] phi;
  vector<multiplier=0.1>[n_mean_slopes] gamma;
  vector[n_span] z_year;
  vector[n_pops] z_alpha;
  vector[n_pops] z_inverse_beta;
  vector[n_pops] z_process;
  vector[n_errors - n_broods] z_unseen;
  vector[n_noisy] z_spawners;
  vector<multiplier=0.2>[n_noisy_pops] log_spawners_median;
  vector<offset=-0.6, multiplier=0.25>[n_noisy_pops] log_spawners_sd;
  vector<offset=-1>[n_pops * n_lags] lag_ratio;
  vector[n_outside] z_outside;
  vector[n_capacities] z_capacity;
  #include pool_parameters.stan
  vector[n_gaps] gap;  // the covariates in years that were not measured
}
transformed parameters {
  matrix[n_pops * (n_lags > 0), n_lags + 1] lag_shares;
  vector[n_outside] log_outside = outside_mean + outside_sd .* z_outside;
  vector[n_capacities] log_capacity = capacity_centre + capacity_scale .* z_capacity;
  vector[n_noisy] log_true_spawners = log_count[noisy_pair] + count_scale .* z_spawners;
  real mean_log_alpha;
  vector[n_pops] log_alpha;
  vector[n_pops] log_inverse_beta;
  vector[n_pops] log_beta;
  vector[n_pops] log_sigma_process;
  vector[n_own_slopes] gamma_pop;
  vector[n_span] year_effect;
  vector[n_group_years] group_year_effect;
  vector[n_errors] error_in_sds;  // each population's own, over its sigma_process
  real log_jacobian = 0;

  #include pool_curves.stan

  {
    // Model: log R = log alpha + gamma . X + year effects + log S - crowding(beta S) + w is solved for w.
    vector[n_broods] w;
    if (n_noisy == 0 && n_lags == 0) {
      w = log_per_count + log_crowding(curve, exp(log_beta)[brood_pop] .* count_density);
    } else {
      vector[n_pairs] log_S = log_count;
      vector[n_pairs] crowders;  // as logs
      if (n_noisy > 0) {
        log_S[noisy_pair] = log_true_spawners;
      }
      crowders = log_S;
      if (n_lags > 0) {
        lag_shares = lag_shares_of(lag_ratio, n_pops, n_lags);
        crowders = log_crowders(append_row(log_S, log_outside), lagged, lag_shares[lagged_pop]);
      }
      w = log_recruits - log_curve(curve, log_S[brood_pair], log_beta[brood_pop] - log_area + crowders[brood_pair]);
    }

    #include pool_levels.stan

    error_in_sds = append_row((w - log_alpha[brood_pop]) .* exp(-log_sigma_process)[brood_pop], z_unseen)[place];
  }
}
model {
  target += log_jacobian;

  #include pool_model.stan
  #include capacity_model.stan
  #include lags_model.stan
  #include gaps_model.stan

  // --- Each population's own errors about its curve
  target += -dot_product(broods_of, log_sigma_process);
  if (errors == AR1) {
    target += ar1_steps_lpdf(error_in_sds[later_error] | error_in_sds[earlier_error], error_in_sds[first_error],
                             phi[1], 1);
  } else {
    target += std_normal_lpdf(error_in_sds);
  }

  // --- Counts, as in spawner_recruit_pairs.stan
  if (n_noisy > 0) {
    for (p in 1 : n_noisy_pops) {
      target += positive_prior(log_spawners_median[p], prior_spawners_median);
      target += positive_prior(log_spawners_sd[p], prior_spawners_sd);
    }
    target += normal_lpdf(log_true_spawners | log_spawners_median[noisy_pop], exp(log_spawners_sd)[noisy_pop]);
    target += spawner_counts_lpdf(log_count[noisy_pair] | log_true_spawners, known_sd);
  }
}
