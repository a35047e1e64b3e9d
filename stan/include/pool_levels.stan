// `w` comes as log recruits less the curve for a productivity of 1. It loses the covariates' effects and the
// year effects, and `log_alpha` is then found from what is left. The program takes that from `w` in its turn.
if (n_gaps > 0) {
  matrix[n_broods, n_covariates] filled = with_gaps(X, gap[cell_gap], cell_terms, design_cell);
  if (n_own_slopes > 0) {
    w -= (filled .* to_matrix(gamma_pop, n_pops, n_covariates)[brood_pop]) * rep_vector(1, n_covariates);
  } else {
    w -= filled * gamma;
  }
} else if (n_own_slopes > 0) {
  w -= (X .* to_matrix(gamma_pop, n_pops, n_covariates)[brood_pop]) * rep_vector(1, n_covariates);
} else if (n_covariates > 0) {
  w -= X * gamma;
}

// Sampler: given the recruits, the year effects and alphas are a two-way table.
vector[n_pops] own_mean;  // of each population's `w`
{
  matrix[n_span, n_pops] table = to_matrix(append_row(w, 0)[span_brood], n_span, n_pops);
  own_mean = (each_year' * table)' ./ broods_of;
  matrix[n_span, n_pop_groups] seen
      = (table * weight_of - has_brood * (rep_matrix(own_mean, n_pop_groups) .* weight_of)) ./ weight_in;
  matrix[n_span, n_pop_groups] precision = weight_in * exp(-2 * mean_log_process);
  vector[n_span + 1] drawn;
  if (has_groups) {  // what a group says of the effect that all share is blurred by its own
    matrix[n_span, n_pop_groups] blurred = precision ./ (1 + precision * exp(2 * log_sigma_group_year[1]));
    matrix[n_span, 1] total = blurred * rep_matrix(1, n_pop_groups, 1);
    drawn = informed_years(z_year, ((seen .* blurred) * rep_matrix(1, n_pop_groups, 1)) ./ total, total,
                           exp(log_sigma_year), rho_year);
  } else {
    drawn = informed_years(z_year, seen, precision, exp(log_sigma_year), rho_year);
  }
  year_effect = drawn[1 : n_span];
  log_jacobian += drawn[n_span + 1];
  w -= year_effect[brood_span];
  own_mean -= (has_brood' * year_effect) ./ broods_of;
  if (has_groups) {
    vector[n_group_years + 1] by_group = informed_years(z_group_year, seen - rep_matrix(year_effect, n_pop_groups),
                                                        precision, exp(log_sigma_group_year[1]), rho_year);
    group_year_effect = by_group[1 : n_group_years];
    log_jacobian += by_group[n_group_years + 1];
    w -= group_year_effect[brood_group_year];
    own_mean -= (each_year' * (has_brood .* to_matrix(group_year_effect, n_span, n_pop_groups)[ : , pop_group]))'
                ./ broods_of;
  }
}
{
  vector[n_pops] precision = broods_of .* exp(-2 * log_sigma_process);
  vector[n_pops] expected;
  vector[n_pops] spread;
  real sigma_alpha = exp(log_spread[ALPHA]) * sqrt(1 - square(correlation));  // given beta
  real mean_sd;
  if (errors == AR1) {
    precision = (broods_of * square(1 - phi[1]) + 1 - square(phi[1])) .* exp(-2 * log_sigma_process);
  }
  if (pools_alpha) {
    expected = correlation * exp(log_spread[ALPHA] - log_spread[INVERSE_BETA])
               * (log_inverse_beta - mean_log_inverse_beta);
    mean_sd = sqrt((square(sigma_alpha) + mean(inv(precision))) / n_pops);
    mean_log_alpha = mean(own_mean - expected) + mean_sd * z_mean_alpha;
    expected += mean_log_alpha;
  } else {  // the common mean, the spread and the correlation then have only their priors
    expected = each_pop;
    sigma_alpha = 1;
    mean_sd = 1;
    mean_log_alpha = 1 + z_mean_alpha;
  }
  spread = informed_sd(sigma_alpha, precision);
  log_alpha = informed_mean(expected, spread, own_mean, precision) + spread .* z_alpha;
  log_jacobian += sum(log(spread)) + log(mean_sd);
  for (k in 1 : n_capacities) {  // this is growth, of which a program with ages has yet to make alpha
    int p = capacity_pop[k];
    log_alpha[p] = log_growth_at(z_alpha[p], growth_place, k);
    log_jacobian += log_growth_slope(z_alpha[p], growth_place, k) - log(spread[p]);
  }
}
