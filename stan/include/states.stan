// From the sampler's coordinates to each year's fish, and every density but that of recruitment.
// The program gives `group_shares`, and by population `obs_sd` and `logit_kelt`.
vector[n_mixed] p_HOS = inv_logit(hatchery_centre + hatchery_scale .* z_hatchery);
vector[n_open] log_at_sea = at_sea_centre + 0.5 * z_at_sea;
vector[n_indices] log_q = rough_log_q + q_shift;
vector[n_latent] logit_harvest;
vector[n_years] log_S = log_count + fixed_scale .* z_spawners;
vector[n_cells] log_N;  // natural-origin maiden returns, before harvest
vector[has_repeats * n_years] log_repeats;
vector[n_broods] log_R;
real states_density = 0;  // with the Jacobian of the map from the z parameters
{
  vector[n_years] log_wild;
  vector[n_years] log_total;  // the natural-origin run
  vector[n_years] harvested = harvest_rate;
  vector[n_years] taken;
  vector[n_cells] log_share = rep_vector(0, n_cells);  // of the maiden escapement
  vector[n_groups * n_ages] weight;

  // Counts. The 1 / sigma_obs of each cancels against the Jacobian of z_spawners.
  if (fit_sigma_obs) {
    vector[n_pops] excess = 1 + dynamics_precision * square(obs_sd);
    vector[n_years] error = by_sigma .* z_spawners .* inv_sqrt(excess)[year_pop];
    log_S += obs_sd[year_pop] .* error;
    states_density -= 0.5 * (dot_self(error) + dot_product(by_sigma, log(excess)[year_pop]));
  }
  if (sum(known_weight) > 0) {
    states_density -= 0.5 * dot_self(known_weight .* z_spawners);
  }
  if (n_indices > 0) {
    vector[n_loose + 2] sigmas = append_row(exp(log_sigma_index), append_row(obs_sd[1 : 1], 0));
    log_S -= index_weight * q_shift;
    states_density += normal_lpdf(log_q | prior_q[1], prior_q[2]);
    states_density += normal_lpdf(log_reading | log_S[reading_year] + append_row(log_q, 0)[reading_series],
                                  reading_sd + sigmas[reading_sigma]);
    for (k in 1 : n_loose) {
      states_density += positive_prior(log_sigma_index[k], prior_sigma_obs);
    }
  }
  for (i in 1 : n_below) {
    int t = below_year[i];
    states_density += normal_lcdf(log_count[t] | log_S[t], known_sd[t] + lacks_sd[t] * obs_sd[year_pop[t]]);
  }
  log_wild = log_S;
  if (n_mixed > 0) {  // a binomial sample, a uniform prior and the Jacobian of the logit
    log_wild[mixed_year] = log_S[mixed_year] + log1m(p_HOS);
    states_density += dot_product(n_hatchery + 1, log(p_HOS)) + dot_product(n_wild + 1, log1m(p_HOS));
  }

  if (has_ages) {
    // The log share of a rare age has a long left tail, the longer the fewer fish are expected.
    // Stretching that side leaves z_ratio near normal whatever the mean shares are.
    vector[n_ratios] bend = sqrt(2 + square(z_ratio));
    vector[n_ratios] scale = ratio_scale;
    vector[n_ratios] effective = ratio_aged;
    vector[n_ratios] stretch;
    vector[n_cells] ratio;
    weight = exp(log_age_precision[1]) * to_vector(group_shares);
    if (overdispersed_ages) {
      vector[n_years] worth = (1 + exp(log_sample_precision[1])) ./ (sample_size + 1 + exp(log_sample_precision[1]));
      scale = ratio_scale .* sqrt((sample_size + 20) ./ (worth .* sample_size + 20))[ratio_year];
      effective = ratio_aged .* worth[ratio_year];
    }
    stretch = 0.7 ./ (effective + weight[ratio_weight]);
    ratio = append_row(ratio_centre + scale .* z_ratio + stretch .* (z_ratio - bend), 0)[cell_ratio];
    log_share = ratio - log(to_matrix(exp(ratio), n_years, n_ages) * each_age)[cell_year];
    states_density += sum(log(scale + stretch .* (1 - z_ratio ./ bend)));
  }

  // From the spawners back to the run
  if (by_class) {
    #include states_by_class.stan
  } else {
    log_total = log_wild - log1m(harvest_rate);
    if (has_removals) {
      log_total = log((exp(log_wild) + broodstock) ./ (1 - harvest_rate) + caught);
      states_density += sum(log_wild - log_total);
    }
    if (n_latent > 0) {
      logit_harvest = harvest_centre + harvest_slope .* log_total[latent_year] + harvest_scale .* z_harvest;
      harvested[latent_year] = inv_logit(logit_harvest);
      log_total[latent_year] = log_total[latent_year] + log1p_exp(logit_harvest);
      taken = harvested .* exp(log_total);
    }
    log_N = log_share + log_total[cell_year];
  }
  if (n_latent > 0) {
    states_density -= 0.5 * dot_self(is_unknown .* (logit_harvest - unknown_mean) ./ unknown_sd);
    states_density += dot_product(1 - is_unknown, logit_harvest - 2 * log1p_exp(logit_harvest));
  }
  if (n_catches > 0) {
    states_density += normal_lpdf(log_catch | log(taken[catch_year]), catch_sd);
  }
  if (n_runs > 0) {
    states_density += normal_lpdf(log_run_seen | (log_total + log_S - log_wild)[run_year], run_sd);
  }
  states_density += normal_lpdf(log_N[early_cell] | early_mean[early_pop], early_sd);

  if (has_ages) {
    // A Dirichlet for each brood, as a density of log returns. Its ages still at sea merge into one class.
    real precision = exp(log_age_precision[1]);
    vector[n_open] weight_at_sea = (at_sea .* to_matrix(weight, n_groups, n_ages)[open_group]) * each_age;
    log_R = log(to_matrix(append_row(exp(log_N), 0)[brood_cell], n_broods, n_ages) * each_age
                + append_row(exp(log_at_sea), 0)[brood_open]);
    states_density += positive_prior(log_age_precision[1], prior_age_precision);
    states_density += dot_product(append_row(weight, 0)[cell_weight], log_N) + dot_product(weight_at_sea, log_at_sea)
                      - precision * sum(log_R);
    states_density += n_broods * lgamma(precision) - dot_product(to_vector(broods_seen), lgamma(weight))
                      - sum(lgamma(weight_at_sea));

    if (by_class && ages_of_run) {
      log_share = log_N - log(to_matrix(exp(log_N), n_years, n_ages) * each_age)[cell_year];
    }
    if (overdispersed_ages) {  // Dirichlet-multinomial; a year with no sample adds nothing
      real spread = exp(log_sample_precision[1]);
      vector[n_cells] expected = spread * exp(log_share);
      states_density += positive_prior(log_sample_precision[1], prior_sample_precision);
      states_density += n_years * lgamma(spread) - sum(lgamma(spread + sample_size))
                        + sum(lgamma(expected + aged) - lgamma(expected));
    } else {
      states_density += dot_product(aged, log_share);
    }
  } else {
    log_R = log_N[brood_cell];
  }
}
