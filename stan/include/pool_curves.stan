// Sampler: each population's SD, crowding and slopes, from their z parameters.
{
  vector[n_pops] spread = informed_sd(exp(log_spread[PROCESS]), 0.6 * broods_of);
  log_sigma_process = informed_mean(mean_log_process * each_pop, spread, -0.9 * each_pop, 0.6 * broods_of)
                      + spread .* z_process;
  log_jacobian += sum(log(spread));
  spread = informed_sd(exp(log_spread[INVERSE_BETA]), beta_precision);
  log_inverse_beta = informed_mean(mean_log_inverse_beta * each_pop, spread, log_size + 0.7, beta_precision)
                     + spread .* z_inverse_beta;
  log_jacobian += sum(log(spread));
  log_beta = log_size - log_inverse_beta;
  for (k in 1 : n_capacities) {
    int p = capacity_pop[k];
    real log_growth = log_growth_at(z_alpha[p], growth_place, k);
    log_beta[p] = log_beta_given_capacity(curve, log_growth, log_capacity[k], log_size[p] - log_inverse_beta[p]);
  }
}
if (n_own_slopes > 0) {
  vector[n_own_slopes] spread = inv_sqrt(exp(-2 * log_spread_gamma)[slope_covariate] + slope_precision);
  gamma_pop = gamma[slope_mean] + spread .* z_gamma;
  log_jacobian += sum(log(spread));
}
