// The densities of each year's fish and of how they are observed, which one stock and a pool share.
// The equations that tie spawners to harvest, runs and recruits are in states_sampling.stan.
// Recruitment is in the program that includes this.

// --- Priors
if (has_ages) {
  target += positive_prior(log_age_precision[1], prior_age_precision);
}
if (overdispersed_ages) {
  target += positive_prior(log_sample_precision[1], prior_sample_precision);
}
if (n_indices > 0) {
  target += normal_lpdf(log_q | prior_q[1], prior_q[2]);
}
for (k in 1 : n_loose) {
  target += positive_prior(log_sigma_index[k], prior_sigma_obs);
}
// Returns from broods before the series are lognormal. Each year's hatchery fraction is uniform.
// With a shared fishery, a population's are divided among ages by its mean shares.
if (shared_fishery && has_ages) {
  target += normal_lpdf(log_N[early_cell] | early_mean[early_pop] + log(n_ages * to_vector(mean_shares))[early_share],
                        early_sd);
} else {
  target += normal_lpdf(log_N[early_cell] | early_mean[early_pop], early_sd);
}
// An estimated harvest rate is uniform too, but in a year with no figure it is near those of nearby years.
if (n_unknown > 0) {
  target += normal_lpdf(logit_harvest[unknown] | unknown_mean[unknown], unknown_sd[unknown]);
}
if (n_latent > n_unknown) {
  target += logistic_lpdf(logit_harvest[reported] | 0, 1);  // uniform on the rate
}

// --- Process
// Each brood returns at several ages, in shares that vary about their means.
if (has_ages) {
  vector[n_groups * n_ages] age_weight
      = exp(log_age_precision[1]) * to_vector(group_shares(mean_shares, share_shift, group_pop, group_shift));
  target += brood_ages_lpdf(log_N | log_at_sea, log_R, exp(log_age_precision[1]), age_weight,
                            (at_sea .* to_matrix(age_weight, n_groups, n_ages)[open_group]) * each_age,
                            cell_weight, to_vector(broods_seen));
}
// A share of last year's wild spawners come back to spawn again. That share varies by year.
if (has_repeats) {
  target += positive_prior(log_sigma_kelt[1], prior_sigma_kelt);
  target += normal_lpdf(log_repeats[first_year] | early_mean, early_sd);
  target += normal_lpdf(logit_yearly_kelt | logit_kelt[year_pop[later_year]], exp(log_sigma_kelt[1]));
}

// --- Observations
// Spawner counts are lognormal about the true spawners, with their stated error or else an estimated one.
if (n_stated > 0) {
  target += spawner_counts_lpdf(log_count[stated_year] | log_S[stated_year], known_sd[stated_year]);
}
if (n_unstated > 0) {
  target += spawner_counts_lpdf(log_count[unstated_year] | log_S[unstated_year], obs_sd[year_pop[unstated_year]]);
}
for (i in 1 : n_below) {
  int t = below_year[i];
  target += below_detection_lpdf(log_count[t] | log_S[t], known_sd[t] + lacks_sd[t] * obs_sd[year_pop[t]]);
}
// An index is in proportion to the spawners, by its own factor q. The counts of its years are here too.
if (n_indices > 0) {
  vector[n_loose + n_pops + 1] estimated_sd = append_row(exp(log_sigma_index), append_row(obs_sd, 0));
  target += spawner_counts_lpdf(log_reading | log_S[reading_year] + append_row(log_q, 0)[reading_series],
                                reading_sd + estimated_sd[reading_sigma]);
}
if (n_mixed > 0) {
  target += origin_samples_lpdf(n_hatchery | n_wild, p_HOS);
}
// Reported catches and runs are lognormal about the true ones. A shared fishery's catch is the sum of what it
// takes from each population, at the year's one rate times that population's vulnerability.
if (n_catches > 0) {
  target += normal_lpdf(log_catch | log_true_catch, catch_sd);
}
if (n_runs > 0) {
  target += normal_lpdf(log_run_seen | log_true_run, run_sd);
}
// Age samples are drawn from the year's run if `ages_of_run`, and otherwise from the fish that escaped harvest.
// The two differ only where harvest is selective.
if (overdispersed_ages) {
  vector[n_cells] log_share;
  if (by_class) {
    log_share = log_sampled_share;
  } else {
    log_share = log_N - log_total[cell_year];
  }
  target += overdispersed_age_samples_lpdf(aged | log_share, sample_size, exp(log_sample_precision[1]));
} else if (has_ages && by_class) {
  target += age_samples_lpdf(aged | log_sampled_share, sample_size, rep_vector(0, n_years));
} else if (has_ages) {
  target += age_samples_lpdf(aged | log_N, sample_size, log_total);
}
if (has_repeats) {
  target += repeat_samples_lpdf(n_repeats | n_maidens, log_repeat_odds);
}
