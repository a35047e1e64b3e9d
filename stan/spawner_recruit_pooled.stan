// Several populations of the spawner-recruit model, partly pooled: see docs/pooling.md.
//
// As in spawner_recruit.stan, the model is in two places. The transformed parameters hold its equations, solved
// backwards: harvest and returns in states_sampling.stan, and then recruitment. Mixed with these are steps that
// only rescale the sampler's z parameters. The model block, with states_model.stan, holds its densities. What a
// pool of pairs has too is in the files include/pool_*.stan.
functions {
  #include informed.stan
  #include priors.stan
  #include ar1.stan
  #include recruitment.stan
  #include capacity.stan
  #include gaps.stan
  #include age_shares.stan
  #include observations.stan
}
data {
  #include states_data.stan
  #include pool_data.stan

  int<lower=0, upper=1> own_obs;          // or else all have one sigma_obs
  array[n_pops] int first_brood;          // of each population
  array[n_broods - n_pops] int later_brood;
  array[n_broods - n_pops] int earlier_brood;
  matrix[n_ages, n_ages - 1] contrasts;   // orthonormal, among ages
  int<lower=0> n_own_shares;              // populations with mean age shares of their own
  array[n_own_shares] int own_shares;
  array[n_pops] int shares_row;           // among those, or one past the last for the common shares

  #include lags_data.stan
  #include capacity_data.stan
  #include gaps_data.stan

  vector[2] prior_logit_kelt;  // these two are of the common means
  vector[n_ages] prior_age_shares;
  vector[3] prior_sigma_age_year;
  real<lower=0> most_age_precision;  // a soft limit, or 0 for none
}
transformed data {
  #include error_names.stan
  #include states_setup.stan

  array[n_broods] int brood_pop = year_pop[brood_year];
  #include pool_setup.stan

  int OBS = 4;  // the further places in `log_spread`
  int AGES = 5;
  int KELTS = 6;
  int n_contrasts = n_own_shares * (n_ages - 1);

  // Roughly what each population's own samples say of its parameters. These only help the sampler.
  vector[n_span] samples_in = rep_vector(0, n_span);
  vector[n_pops] samples_of = rep_vector(0, n_pops);
  vector[n_pops] repeats_of = rep_vector(0.5, n_pops);
  vector[n_pops] maidens_of = rep_vector(5, n_pops);
  for (b in 1 : n_broods) {
    for (a in 1 : n_ages) {
      int cell = brood_cell[(a - 1) * n_broods + b];
      if (cell <= n_cells) {
        samples_in[brood_span[b]] += sample_size[cell_year[cell]] / (sample_size[cell_year[cell]] + 20) / n_ages;
      }
    }
  }
  for (t in 1 : n_years) {
    samples_of[year_pop[t]] += sample_size[t] / (sample_size[t] + 20);
    if (has_repeats) {
      repeats_of[year_pop[t]] += n_repeats[t];
      maidens_of[year_pop[t]] += n_maidens[t];
    }
  }
  vector[n_ages] log_rough = log(rough_shares)' * each_pop / n_pops;
  vector[n_contrasts] rough_contrast;
  vector[n_contrasts] contrast_precision;
  vector[n_shifts * (n_ages - 1)] effect_precision;
  if (has_ages) {
    rough_contrast = to_vector(log(rough_shares[own_shares]) * contrasts);
    contrast_precision = to_vector(diag_pre_multiply(15 * samples_of[own_shares],
                                                     inv(inv(rough_shares[own_shares]) * square(contrasts))));
    effect_precision = to_vector(15 * samples_in * inv(exp(-log_rough)' * square(contrasts)));
  }
}
parameters {
  real z_mean_alpha;
  real<offset=0.7, multiplier=0.3> mean_log_inverse_beta;
  real<offset=-0.8, multiplier=0.1> mean_log_process;
  vector<offset=-1.5, multiplier=0.2>[fit_sigma_obs] mean_log_obs;
  vector<multiplier=0.1>[n_ages - 1] share_ratio;
  vector<offset=-2, multiplier=0.2>[has_repeats] mean_logit_kelt;
  vector<offset=-1, multiplier=0.3>[n_spreads] log_spread;  // one that the model lacks has only its prior
  real<lower=-1, upper=1> correlation;
  real<lower=-1, upper=1> rho_year;
  real<offset=-1, multiplier=0.2> log_sigma_year;
  vector<offset=-1.2, multiplier=0.15>[has_ages] log_sigma_age_year;
  vector<lower=-1, upper=1>[errors == AR1] phi;
  vector<multiplier=0.1>[n_mean_slopes] gamma;
  vector[n_span] z_year;
  vector[n_shifts * (n_ages - 1)] z_age_year;
  vector[n_pops] z_alpha;
  vector[n_pops] z_inverse_beta;
  vector[n_pops] z_process;
  vector[fit_sigma_obs * own_obs * n_pops] z_obs;
  vector[n_contrasts] z_shares;
  vector[has_repeats * n_pops] z_kelt;
  #include states_parameters.stan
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
  real mean_log_alpha;
  vector[n_pops] log_alpha;
  vector[n_pops] log_inverse_beta;
  vector[n_pops] log_beta;
  vector[n_pops] log_sigma_process;
  vector[n_pops] obs_sd = each_pop;
  vector[has_repeats * n_pops] logit_kelt;
  vector[n_ages] age_shares = softmax(log_rough + append_row(share_ratio, 0));
  matrix[n_pops, n_ages] mean_shares = rep_matrix(1, n_pops, n_ages);
  matrix[n_shifts, n_ages - 1] age_effect;  // of each brood year on the log age shares, along `contrasts`
  matrix[n_shifts, n_ages] share_shift;     // the same by age, less its mean over the years
  vector[n_contrasts] age_contrasts;  // each population's log age shares, along `contrasts`
  vector[n_own_slopes] gamma_pop;
  vector[n_span] year_effect;
  vector[n_group_years] group_year_effect;
  vector[n_broods] w;  // each population's own errors
  real log_jacobian = 0;
  if (fit_sigma_obs && !own_obs) {
    obs_sd = exp(mean_log_obs[1]) * each_pop;
  } else if (fit_sigma_obs) {
    vector[n_pops] spread = informed_sd(exp(log_spread[OBS]), 0.15 * counts_of);
    vector[n_pops] logs = informed_mean(mean_log_obs[1] * each_pop, spread, -1.3 * each_pop, 0.15 * counts_of)
                          + spread .* z_obs;
    obs_sd = exp(logs);
    log_jacobian += sum(log(spread));
  }
  if (has_ages) {
    vector[n_contrasts] common = to_vector(rep_matrix(log(age_shares)' * contrasts, n_own_shares));
    vector[n_contrasts] spread = informed_sd(exp(log_spread[AGES]), contrast_precision);
    matrix[n_pops, n_ages] odds;
    age_contrasts = informed_mean(common, spread, rough_contrast, contrast_precision) + spread .* z_shares;
    odds = append_row(exp(to_matrix(age_contrasts, n_own_shares, n_ages - 1) * contrasts'), age_shares')[shares_row];
    mean_shares = odds ./ (odds * rep_matrix(1, n_ages, n_ages));
    log_jacobian += sum(log(spread));
  }
  if (has_ages) {
    // The data do not see the effects' mean, so it is stretched to its prior's width.
    vector[n_span * (n_ages - 1)] spread = informed_sd(exp(log_sigma_age_year[1]), effect_precision);
    matrix[n_span, n_ages - 1] noise = to_matrix(spread .* z_age_year, n_span, n_ages - 1);
    row_vector[n_ages - 1] level = each_year' * noise / n_span;
    row_vector[n_ages - 1] stretch
        = exp(log_sigma_age_year[1]) * inv_sqrt(each_year' * to_matrix(square(spread), n_span, n_ages - 1) / n_span);
    age_effect = noise + each_year * ((stretch - 1) .* level);
    share_shift = (noise - each_year * level) * contrasts';
    log_jacobian += sum(log(spread)) + sum(log(stretch));
  }
  if (has_repeats) {
    vector[n_pops] spread = informed_sd(exp(log_spread[KELTS]), 2 * samples_of);
    logit_kelt = informed_mean(mean_logit_kelt[1] * each_pop, spread, log(repeats_of ./ maidens_of), 2 * samples_of)
                 + spread .* z_kelt;
    log_jacobian += sum(log(spread));
  }

  #include states_sampling.stan
  #include pool_curves.stan

  {
    // Model: log R = log alpha + gamma . X + year effects + log S - crowding(beta S) + w is solved for w.
    vector[n_broods] log_parents = log_effective(log_S, mixed_year, p_HOS, hatchery_success)[brood_year];
    vector[n_broods] crowders = log_parents;  // as logs
    if (n_lags > 0) {
      lag_shares = lag_shares_of(lag_ratio, n_pops, n_lags);
      crowders = log_crowders(append_row(log_parents, log_outside), lagged, lag_shares[lagged_pop]);
    }
    w = log_R - log_curve(curve, log_parents, log_beta[brood_pop] - log_area + crowders);

    #include pool_levels.stan

    for (k in 1 : n_capacities) {
      // Growth is alpha, times the share that count as spawners, times their 1 / (1 - kelt survival) spawnings.
      int p = capacity_pop[k];
      real log_spawnings = log(mean_shares[p] * spawning);
      if (has_repeats) {
        log_spawnings += log1p_exp(logit_kelt[p]);
      }
      log_alpha[p] -= log_spawnings;
    }
    w -= log_alpha[brood_pop];
  }
}
model {
  target += log_jacobian;

  #include pool_model.stan

  // --- Priors, on what is common to the populations' counts and ages
  if (fit_sigma_obs) {
    target += positive_prior(mean_log_obs[1], prior_sigma_obs);
  }
  if (has_ages) {
    target += shares_prior(age_shares, prior_age_shares);
    target += positive_prior(log_sigma_age_year[1], prior_sigma_age_year);
  }
  if (has_repeats) {
    target += normal_lpdf(mean_logit_kelt | prior_logit_kelt[1], prior_logit_kelt[2]);
  }

  #include capacity_model.stan
  #include lags_model.stan
  #include gaps_model.stan

  // --- Each population's are normal about the common ones. As for sigma_process, there is a soft limit.
  if (has_ages && most_age_precision > 0) {
    target += -exp(4 * (log_age_precision[1] - log(most_age_precision)));
  }
  if (fit_sigma_obs && own_obs) {
    target += normal_lpdf(log(obs_sd) | mean_log_obs[1], exp(log_spread[OBS]));
  }
  if (has_ages) {
    target += normal_lpdf(age_contrasts | to_vector(rep_matrix(log(age_shares)' * contrasts, n_own_shares)),
                          exp(log_spread[AGES]));
  }
  if (has_repeats) {
    target += normal_lpdf(logit_kelt | mean_logit_kelt[1], exp(log_spread[KELTS]));
  }

  // --- Process: each population's own errors about its curve
  if (has_ages) {  // a brood year's fish also mature early, or late, in every population
    target += normal_lpdf(to_vector(age_effect) | 0, exp(log_sigma_age_year[1]));
  }
  {
    vector[n_broods] in_sds = w .* exp(-log_sigma_process)[brood_pop];
    if (errors == AR1) {
      target += ar1_steps_lpdf(in_sds[later_brood] | in_sds[earlier_brood], in_sds[first_brood], phi[1], 1);
    } else {
      target += std_normal_lpdf(in_sds);
    }
    target += -dot_product(broods_of, log_sigma_process);
  }

  #include states_model.stan
}
