// The Beverton-Holt candidate of stan/spawner_smolt.stan in the usual form: every random effect
// non-centred, and the populations run forward a year at a time as one vector. For ages 3-5, smolts
// of age 1, no covariates and no harvest. It takes that program's data, and these to find rows.
functions {
  #include priors.stan
  #include ar1.stan
}
data {
  int n_rows;
  int n_pops;
  int n_years;
  array[n_rows] int pop;
  array[n_rows] int year;
  vector[2 * n_rows] log_count;
  int n_counts;
  array[n_counts] int counted_state;
  int n_known;
  int n_unknown;
  vector[n_known] log_known_sd;
  array[n_known + n_unknown] int sd_stage;
  array[2 * n_rows] int state_sd;
  vector[n_rows * 3] n_aged;
  int n_mixed;
  array[n_mixed] int mixed_row;
  vector[n_mixed] n_hatchery;
  vector[n_mixed] n_wild;
  vector[3] n_females;
  vector[3] mean_eggs;
  vector[3] squares_eggs;
  int n_first;
  vector[n_first] first_mean;
  int n_early;
  array[n_early] int early_row;
  matrix[n_early, 3] is_early;
  vector[n_early] early_mean;
  vector[2] prior_mu_E;
  vector[3] prior_sigma_E;
  vector[2] prior_Emax;
  vector[2] prior_logit_mu_EM;
  vector[2] prior_logit_mu_MS;
  array[7] vector[3] prior_sigma;
  vector[3] prior_sigma_p;
  array[2] vector[3] prior_mu_tau;
  array[2] vector[3] prior_sigma_tau;
  real rough_MS;

  array[n_rows] int slot;               // of each row in a population-by-year grid
  matrix[n_pops, n_years] is_bred;      // 0 up to a population's first year
  array[3] matrix[n_pops, n_years] is_recruited;
  array[n_pops * n_years] int slot_mixed;
  array[n_pops * n_years] int slot_early;
  matrix[n_pops, n_years] take;
}
parameters {
  vector<offset=mean_eggs, multiplier=50>[3] mu_E;
  vector<offset=6.5, multiplier=0.1>[3] log_sigma_E;
  real<offset=prior_Emax[1]> mean_log_Emax;
  vector<offset=-0.5, multiplier=0.5>[6] log_sigma;
  vector[n_pops] z_Emax;
  real<offset=1.5> logit_mu_EM;
  real<offset=rough_MS + 1, multiplier=0.5> logit_mu_MS;
  vector<lower=-1, upper=1>[2] rho;
  vector[n_pops] z_pop_EM;
  vector[n_years] z_year_EM;
  vector[n_years] z_year_MS;
  matrix[n_pops, n_years] z_EM;
  matrix[n_pops, n_years] z_MS;
  simplex[3] mu_p;
  vector<offset=-1.5>[2] log_sigma_pop_p;
  vector<multiplier=0.5>[2] log_sigma_p;
  vector<lower=-1, upper=1>[2] r;
  matrix[n_pops, 2] z_pop_p;
  array[2] matrix[n_pops, n_years] z_p;
  vector<offset=-2>[2] log_mu_tau;
  vector<multiplier=0.5>[2] log_sigma_tau;
  vector[n_unknown] z_tau;
  vector<lower=0, upper=1>[n_mixed] p_HOS;
  vector<offset=first_mean>[n_first] log_first;
  matrix[n_early, 3] z_early;
}
model {
  vector[6] sigma = exp(log_sigma);
  vector[n_pops] Emax = exp(mean_log_Emax + sigma[1] * z_Emax);
  vector[n_years] year_EM = logit_mu_EM + ar1_series(z_year_EM, rho[1], sigma[3]);
  vector[n_years] year_MS = logit_mu_MS + ar1_series(z_year_MS, rho[2], sigma[5]);
  matrix[n_pops, n_years] s_EM
    = inv_logit(rep_matrix(year_EM', n_pops) + rep_matrix(sigma[2] * z_pop_EM, n_years) + sigma[4] * z_EM);
  matrix[n_pops, n_years] s_MS = inv_logit(rep_matrix(year_MS', n_pops) + sigma[6] * z_MS);
  vector[2] among = exp(log_sigma_pop_p);
  vector[2] within = exp(log_sigma_p);
  matrix[n_pops, n_years] odds3
    = exp(rep_matrix(log(mu_p[1] / mu_p[3]) + among[1] * z_pop_p[ : , 1], n_years) + within[1] * z_p[1]);
  matrix[n_pops, n_years] odds4
    = exp(rep_matrix(log(mu_p[2] / mu_p[3])
                     + among[2] * (r[1] * z_pop_p[ : , 1] + sqrt(1 - square(r[1])) * z_pop_p[ : , 2]), n_years)
          + within[2] * (r[2] * z_p[1] + sqrt(1 - square(r[2])) * z_p[2]));
  matrix[n_pops, n_years] age5 = s_MS ./ (1 + odds3 + odds4);
  array[3] matrix[n_pops, n_years] returning = {age5 .* odds3, age5 .* odds4, age5};
  vector[n_pops * n_years] wild_share = append_row(1 - p_HOS, 1)[slot_mixed];
  matrix[n_pops, n_years] wild_shares = to_matrix(wild_share, n_pops, n_years);

  matrix[n_early, 3] log_early = rep_matrix(early_mean, 3) + z_early;
  matrix[n_early, 3] early = exp(log_early) .* is_early;
  vector[n_early] log_total = log(early * rep_vector(1, 3));
  array[3] matrix[n_pops, n_years] N;
  for (a in 1 : 3) {
    N[a] = to_matrix(append_row(early[ : , a], 1)[slot_early], n_pops, n_years) .* (1 - is_recruited[a]);
  }
  matrix[n_pops, n_years] M = rep_matrix(exp(log_first), n_years);
  matrix[n_pops, n_years] S;
  for (t in 1 : n_years) {
    for (a in 1 : 3) {
      if (t > a + 1) {
        N[a, : , t] += is_recruited[a, : , t] .* M[ : , t - a - 1] .* returning[a, : , t - a - 1];
      }
    }
    vector[n_pops] run = N[1, : , t] + N[2, : , t] + N[3, : , t];
    S[ : , t] = fmax(run - take[ : , t], 1e-3 * run) ./ wild_shares[ : , t];
    if (t < n_years) {
      vector[n_pops] potential
        = 0.5 * S[ : , t] .* (mu_E[1] * N[1, : , t] + mu_E[2] * N[2, : , t] + mu_E[3] * N[3, : , t]) ./ run;
      M[ : , t + 1] = is_bred[ : , t + 1] .* s_EM[ : , t] .* potential ./ (1 + potential ./ Emax)
                      + (1 - is_bred[ : , t + 1]) .* M[ : , t + 1];
    }
  }

  mu_E ~ normal(prior_mu_E[1], prior_mu_E[2]);
  mean_log_Emax ~ normal(prior_Emax[1], prior_Emax[2]);
  for (k in 1 : 6) {
    target += positive_prior(log_sigma[k], prior_sigma[k]);
  }
  for (k in 1 : 2) {
    target += positive_prior(log_sigma_pop_p[k], prior_sigma[7]) + positive_prior(log_sigma_p[k], prior_sigma_p)
              + positive_prior(log_mu_tau[k], prior_mu_tau[k]) + positive_prior(log_sigma_tau[k], prior_sigma_tau[k])
              - pow(square(rho[k] / 0.85), 10);
    to_vector(z_p[k]) ~ std_normal();
  }
  logit_mu_EM ~ normal(prior_logit_mu_EM[1], prior_logit_mu_EM[2]);
  logit_mu_MS ~ normal(prior_logit_mu_MS[1], prior_logit_mu_MS[2]);
  append_row(append_row(z_Emax, z_pop_EM), append_row(append_row(z_year_EM, z_year_MS), z_tau)) ~ std_normal();
  append_row(append_row(to_vector(z_EM), to_vector(z_MS)), to_vector(z_pop_p)) ~ std_normal();
  log_first ~ normal(first_mean, 2);
  target += sum(is_early .* log_early) - dot_product(is_early * rep_vector(1, 3), log_total)
            - 0.5 * sum(square(z_early .* (1 - is_early)));
  target += normal_lpdf(log_total - log(wild_share[slot[early_row]]) | early_mean, 2);

  for (a in 1 : 3) {
    real spread = exp(log_sigma_E[a]);
    target += positive_prior(log_sigma_E[a], prior_sigma_E)
              - n_females[a] * (log_sigma_E[a] + normal_lcdf(mu_E[a] | 0, spread))
              - 0.5 * (squares_eggs[a] + n_females[a] * square(mean_eggs[a] - mu_E[a])) / square(spread);
    target += dot_product(segment(n_aged, (a - 1) * n_rows + 1, n_rows),
                          log(to_vector(N[a] ./ (N[1] + N[2] + N[3]))[slot]));
  }
  vector[n_known + n_unknown] tau_mean = log_mu_tau[sd_stage];
  vector[n_known + n_unknown] tau_sd = exp(log_sigma_tau)[sd_stage];
  log_known_sd ~ normal(head(tau_mean, n_known), head(tau_sd, n_known));
  vector[n_known + n_unknown] sds
    = exp(append_row(log_known_sd, tail(tau_mean, n_unknown) + tail(tau_sd, n_unknown) .* z_tau));
  vector[2 * n_rows] state = append_row(to_vector(S)[slot], to_vector(M)[slot]);
  target += normal_lpdf(log_count[counted_state] | log(state[counted_state]), sds[state_sd[counted_state]]);
  target += dot_product(n_hatchery, log(p_HOS)) + dot_product(n_wild, log1m(p_HOS));
}
