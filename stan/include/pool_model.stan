// --- Priors, on what is common to the populations and on how far they differ
target += positive_prior(mean_log_alpha, prior_alpha);
target += positive_prior(mean_log_inverse_beta, prior_inverse_beta);
target += positive_prior(mean_log_process, prior_sigma_process);
target += positive_prior(log_sigma_year, prior_sigma_year);
target += normal_lpdf(gamma | prior_gamma[1], prior_gamma[2]);
target += stretched_beta_lpdf(rho_year | prior_rho_year);
target += stretched_beta_lpdf(correlation | prior_correlation);
for (k in 1 : n_spreads) {
  target += positive_prior(log_spread[k], prior_spread[k]);
}
if (errors == AR1) {
  target += stretched_beta_lpdf(phi[1] | prior_phi);
}

// --- Each population's parameters are normal about the common ones. Productivity goes with 1 / beta.
target += normal_lpdf(log_inverse_beta | mean_log_inverse_beta, exp(log_spread[INVERSE_BETA]));
if (pools_alpha) {
  target += normal_lpdf(log_alpha | mean_log_alpha + correlation * exp(log_spread[ALPHA] - log_spread[INVERSE_BETA])
                                                     * (log_inverse_beta - mean_log_inverse_beta),
                        exp(log_spread[ALPHA]) * sqrt(1 - square(correlation)));
} else {
  for (p in 1 : n_pops) {
    target += positive_prior(log_alpha[p], prior_alpha);
  }
}
target += normal_lpdf(log_sigma_process | mean_log_process, exp(log_spread[PROCESS]));
// Sparse data cannot rule out that a population has no variation of its own. None is like that, and the
// sampler cannot go there, so the default prior falls away beyond a limit.
if (least_sigma_process > 0) {
  target += -sum(exp(4 * (log(least_sigma_process) - log_sigma_process)));
}
if (n_own_slopes > 0) {
  for (k in 1 : n_covariates) {
    target += positive_prior(log_spread_gamma[k], prior_spread_gamma);
  }
  target += normal_lpdf(gamma_pop | gamma[slope_mean], exp(log_spread_gamma)[slope_covariate]);
}

// --- Good and bad years that all share, and those that each group shares
target += ar1_lpdf(year_effect | rho_year, exp(log_sigma_year));
if (has_groups) {
  target += positive_prior(log_sigma_group_year[1], prior_sigma_group_year);
  matrix[n_span, n_pop_groups] by_group = to_matrix(group_year_effect, n_span, n_pop_groups);
  target += ar1_steps_lpdf(to_vector(by_group[2 : n_span]) | to_vector(by_group[1 : n_span - 1]), by_group[1]',
                           rho_year, exp(log_sigma_group_year[1]));
}
