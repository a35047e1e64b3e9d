// Part of states_sampling.stan, for where harvest is selective, an age does not count as spawners, or fish spawn again.
// It holds the model's equations for those cases, solved backwards from the wild spawners to the run at each age.
vector[n_years] log_counted = log(exp(log_wild) + broodstock);
matrix[n_years, n_ages] shares = to_matrix(exp(log_share), n_years, n_ages);
vector[n_years] log_maidens = log_counted - log(shares * spawning);  // those that escaped, of every age
vector[n_cells] cell_rate;
log_jacobian += sum(log_wild - log_counted);
if (n_latent > 0 && !shared_fishery) {
  logit_harvest = harvest_centre + harvest_slope .* (log_maidens + log(shares * selectivity))[latent_year]
                  + harvest_scale .* z_harvest;
  harvested[latent_year] = inv_logit(logit_harvest);
}
if (has_repeats) {
  // Repeats are a share k of this year's spawners, and rho k of last year's. Both must be under 1,
  // so the sampler moves in x = log(k / ((1 - k) (1 - rho k))).
  vector[n_years] log_all = log_counted - log1m(repeat_selectivity * harvested);
  vector[n_years] log_rho = rep_vector(0, n_years);
  vector[n_years] rho = rep_vector(0, n_years);
  vector[n_years] spread = informed_sd(exp(log_sigma_kelt[1]), repeat_precision);
  vector[n_years] b;
  vector[n_years] k;
  vector[n_years - n_pops] survival;
  log_rho[later_year] = log_all[later_year] - log_wild[earlier_year];
  rho[later_year] = exp(log_rho[later_year]);
  b = 1 + rho + exp(-informed_mean(logit_kelt[year_pop] - log_rho, spread, repeat_centre, repeat_precision)
                    - spread .* z_repeats);
  k = 2 ./ (b + sqrt(square(b) - 4 * rho));
  survival = (rho .* k)[later_year];
  log_repeats = log_all + log(k);
  log_maidens += log1m(k);
  log_jacobian += sum(log(spread) - log1p((1 - k) .* rho .* k ./ (1 - rho .* k)));
  logit_yearly_kelt = logit(survival);
  log_jacobian -= sum(log1m(survival));
}
cell_rate = harvested[cell_year] .* selectivity[cell_age];
log_N = log_share + log_maidens[cell_year] - log1m(cell_rate);
log_total = log(to_matrix(exp(log_N), n_years, n_ages) * each_age);
taken = to_matrix(exp(log_N) .* cell_rate, n_years, n_ages) * each_age;
if (ages_of_run) {
  log_sampled_share = log_N - log_total[cell_year];
} else {
  log_sampled_share = log_share;
}
if (has_repeats) {
  log_repeat_odds = ages_of_run ? log_repeats - log_total
                    : log_repeats + log1m(repeat_selectivity * harvested) - log_maidens;
  taken += repeat_selectivity * harvested .* exp(log_repeats);
  log_total = log(exp(log_total) + exp(log_repeats));
}
