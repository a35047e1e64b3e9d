// Age-structured spawner-recruit model of one population: see docs/model.md.
//
// The sampler moves in what is observed: each calendar year's spawners and age
// ratios. Brood-year recruits and age shares follow from those, and carry the
// process densities. Abundances are in units of a typical spawner count.
functions {
  #include priors.stan
  #include process_errors.stan
  #include recruitment.stan
}
data {
  int<lower=1> n_years;
  int<lower=1> n_ages;
  array[n_ages] int<lower=1> ages;
  int<lower=1, upper=n_ages> common_age;
  int<lower=1, upper=2> curve;   // Ricker, Beverton-Holt
  int<lower=1, upper=3> errors;  // AR(1), MA(1), independent
  int<lower=0> n_covariates;
  matrix[n_years - ages[1], n_covariates] X;

  // 0: no count, and log_count is only a place to start from; 1: a count;
  // 2: below detection, and log_count is the limit.
  array[n_years] int<lower=0, upper=2> counted;
  vector[n_years] log_count;
  vector<lower=0>[n_years] known_sd;  // 0 where sigma_obs applies
  int<lower=0, upper=1> fit_sigma_obs;
  matrix<lower=0>[n_years, n_ages] n_aged;
  vector<lower=0>[n_ages] rough_shares;  // scales the sampler, not the model

  vector<lower=0, upper=1>[n_years] harvest_rate;
  vector<lower=0>[n_years] caught;
  vector<lower=0>[n_years] broodstock;
  vector[n_years - ages[1]] log_area;  // relative to the last year's
  int<lower=0> n_mixed;  // years with hatchery-origin spawners
  array[n_mixed] int<lower=1, upper=n_years> mixed_year;
  vector<lower=0>[n_mixed] n_hatchery;
  vector<lower=0>[n_mixed] n_wild;

  vector[3] prior_alpha;
  vector[3] prior_inverse_beta;
  vector[3] prior_sigma_process;
  vector[3] prior_sigma_obs;
  vector[3] prior_age_precision;
  vector[2] prior_gamma;          // normal
  vector[2] prior_phi;            // beta, stretched over (-1, 1)
  vector[2] prior_early_returns;  // lognormal
  vector[n_ages] prior_age_shares;
}
transformed data {
  int n_broods = n_years - ages[1];
  int n_cells = n_years * n_ages;
  int n_open = ages[n_ages] - ages[1];  // broods with fish still at sea
  int n_closed = n_broods - n_open;
  int has_ages = n_ages > 1;
  int has_removals = sum(caught) + sum(broodstock) > 0;
  vector[n_ages] each_age = rep_vector(1, n_ages);

  // A cell is one year's returns at one age, numbered year fastest.
  array[n_cells] int cell_year;
  array[n_cells] int cell_age;
  array[n_cells] int cell_ratio;
  array[n_years * (n_ages - 1)] int free_cell;
  array[sum(ages)] int early_cell;
  array[n_broods * n_ages] int brood_cell = rep_array(n_cells + 1, n_broods * n_ages);
  vector[n_cells] from_brood = rep_vector(0, n_cells);
  vector[n_ages] broods_seen;
  matrix[n_open, n_ages] at_sea;
  {
    int n_early = 0;
    int n_free = 0;
    for (a in 1 : n_ages) {
      broods_seen[a] = n_years - ages[a];
      for (t in 1 : n_years) {
        int cell = (a - 1) * n_years + t;
        cell_year[cell] = t;
        cell_age[cell] = a;
        if (a == common_age) {
          cell_ratio[cell] = size(free_cell) + 1;
        } else {
          n_free += 1;
          free_cell[n_free] = cell;
          cell_ratio[cell] = n_free;
        }
        if (t > ages[a]) {
          brood_cell[(a - 1) * n_broods + t - ages[a]] = cell;
          from_brood[cell] = 1;
        } else {
          n_early += 1;
          early_cell[n_early] = cell;
        }
      }
      for (b in 1 : n_open) {
        at_sea[b, a] = n_closed + b + ages[a] > n_years;
      }
    }
  }
  int n_ratios = size(free_cell);
  vector[n_cells] aged = to_vector(n_aged);
  vector[n_cells] rough = aged + 20 * rough_shares[cell_age] + 0.5;
  vector[n_ratios] ratio_centre;
  vector[n_ratios] ratio_scale;
  for (i in 1 : n_ratios) {
    real reference = rough[(common_age - 1) * n_years + cell_year[free_cell[i]]];
    ratio_centre[i] = log(rough[free_cell[i]] / reference);
    ratio_scale[i] = sqrt(1 / (rough[free_cell[i]] + 2) + 1 / reference);
  }
  vector[n_ratios] ratio_aged = aged[free_cell];
  array[n_ratios] int ratio_age = cell_age[free_cell];
  vector[n_open] at_sea_centre = log_count[n_closed + 1 : n_broods] + log(at_sea * rough_shares);

  // Spawners are the count times its error, but where that is wide the dynamics set the scale.
  real dynamics_precision = 8;
  vector[n_years] by_sigma;
  vector[n_years] fixed_scale;
  vector[n_years] known_weight;
  for (t in 1 : n_years) {
    by_sigma[t] = counted[t] == 1 && known_sd[t] == 0;
    fixed_scale[t] = counted[t] == 1 ? known_sd[t] / sqrt(1 + dynamics_precision * square(known_sd[t])) : 0.5;
    known_weight[t] = counted[t] == 1 && known_sd[t] > 0 ? fixed_scale[t] / known_sd[t] : 0;
  }
  matrix[n_covariates, n_broods] gamma_estimator;
  matrix[n_covariates, n_covariates] gamma_spread;
  if (n_covariates > 0) {
    matrix[n_covariates, n_covariates] ridge = inverse_spd(add_diag(crossprod(X), 0.5 + 0.2 / square(prior_gamma[2])));
    gamma_estimator = ridge * X';
    gamma_spread = cholesky_decompose(0.5 * (ridge + ridge'));
  }
  vector[n_mixed] hatchery_centre = log((n_hatchery + 1) ./ (n_wild + 1));
  vector[n_mixed] hatchery_scale = sqrt(1 ./ (n_hatchery + 1) + 1 ./ (n_wild + 1));
}
parameters {
  // Offsets and multipliers are rough posterior means and SDs: they only shorten the warm-up.
  real z_alpha;
  real<multiplier=0.5> log_beta;
  vector[n_covariates] z_gamma;
  vector<lower=-1, upper=1>[errors < 3] phi;
  real<offset=-0.8, multiplier=0.25> log_sigma_process;
  vector<offset=-1.7, multiplier=0.5>[fit_sigma_obs] log_sigma_obs;
  vector<offset=3, multiplier=0.25>[has_ages] log_age_precision;
  vector<multiplier=0.2>[n_ages - 1] share_ratio;
  vector[n_years] z_spawners;
  vector[n_ratios] z_ratio;
  vector[n_open] z_at_sea;
  vector[errors == 2] z_first_shock;
  vector[n_mixed] z_hatchery;
}
transformed parameters {
  real log_alpha;
  vector[n_covariates] gamma;
  vector[n_ages] age_shares = softmax(log(rough_shares) + append_row(share_ratio, 0));
  vector[n_mixed] p_HOS = inv_logit(hatchery_centre + hatchery_scale .* z_hatchery);
  vector[n_open] log_at_sea = at_sea_centre + 0.5 * z_at_sea;
  vector[n_years] log_S = log_count + fixed_scale .* z_spawners;
  vector[n_cells] log_N;  // natural-origin returns, before harvest
  vector[n_broods] w;     // process errors
  vector[n_broods] log_R;
  real log_jacobian = 0;  // of the map from the z parameters to those that the priors are on
  real age_likelihood = 0;
  real obs_excess = 1;  // the variance of a count over that of the spawners around it
  if (fit_sigma_obs) {
    obs_excess += dynamics_precision * exp(2 * log_sigma_obs[1]);
    log_S += exp(log_sigma_obs[1]) / sqrt(obs_excess) * by_sigma .* z_spawners;
  }
  {
    vector[n_years] log_run = log_S;
    if (n_mixed > 0) {
      log_run[mixed_year] = log_S[mixed_year] + log1m(p_HOS);
    }
    if (has_removals) {
      vector[n_years] log_wild = log_run;
      log_run = log((exp(log_wild) + broodstock) ./ (1 - harvest_rate) + caught);
      log_jacobian += sum(log_wild - log_run);
    } else {
      log_run -= log1m(harvest_rate);
    }
    if (has_ages) {
      // The log share of a rare age has a long left tail, the longer the fewer fish are expected.
      // Stretching that side leaves z_ratio near normal whatever the mean shares are.
      vector[n_ratios] stretch = 0.7 ./ (ratio_aged + (exp(log_age_precision[1]) * age_shares)[ratio_age]);
      vector[n_ratios] bend = sqrt(2 + square(z_ratio));
      vector[n_cells] ratio
        = append_row(ratio_centre + ratio_scale .* z_ratio + stretch .* (z_ratio - bend), 0)[cell_ratio];
      vector[n_cells] log_q = ratio - log(to_matrix(exp(ratio), n_years, n_ages) * each_age)[cell_year];
      log_jacobian += sum(log(ratio_scale + stretch .* (1 - z_ratio ./ bend)));
      age_likelihood = dot_product(aged, log_q);
      log_N = log_q + log_run[cell_year];
      log_R = log(to_matrix(append_row(exp(log_N), 0)[brood_cell], n_broods, n_ages) * each_age
                  + append_row(rep_vector(0, n_closed), exp(log_at_sea)));
    } else {
      log_N = log_run;
      log_R = log_run[ages[1] + 1 : n_years];
    }
  }
  {
    // Given the recruits, gamma and alpha are a regression: each is its estimate plus its error.
    real sigma = exp(log_sigma_process);
    real information = n_broods;
    if (errors == 1) {
      information = (n_broods - 1) * square(1 - phi[1]) + 1 - square(phi[1]);
    }
    real alpha_error = inv_sqrt(information / square(sigma) + 1);
    w = log_R - log_S[1 : n_broods] + log_crowding(curve, exp(log_beta + log_S[1 : n_broods] - log_area));
    if (n_covariates > 0) {
      gamma = gamma_estimator * w + sigma * (gamma_spread * z_gamma);
      w -= X * gamma;
    }
    log_alpha = mean(w) + alpha_error * z_alpha;
    w -= log_alpha;
    log_jacobian += log(alpha_error) + n_covariates * log_sigma_process;
  }
}
model {
  real sigma = exp(log_sigma_process);
  target += log_jacobian;

  // Priors
  target += positive_prior(log_alpha, prior_alpha);
  target += positive_prior(-log_beta, prior_inverse_beta);
  target += positive_prior(log_sigma_process, prior_sigma_process);
  target += normal_lpdf(gamma | prior_gamma[1], prior_gamma[2]);
  if (errors < 3) {
    target += (prior_phi[1] - 1) * log1p(phi[1]) + (prior_phi[2] - 1) * log1m(phi[1]);
  }
  if (fit_sigma_obs) {
    target += positive_prior(log_sigma_obs[1], prior_sigma_obs);
  }
  target += normal_lpdf(log_N[early_cell] | prior_early_returns[1], prior_early_returns[2]);

  // Recruitment
  process_errors_lp(w, errors, phi, sigma, z_first_shock);

  // Age at return: a Dirichlet for each brood, as a density of log returns. The ages of a brood
  // that are still at sea merge into one class.
  if (has_ages) {
    real precision = exp(log_age_precision[1]);
    vector[n_ages] weight = precision * age_shares;
    vector[n_open] weight_at_sea = at_sea * weight;
    target += positive_prior(log_age_precision[1], prior_age_precision);
    target += dot_product(prior_age_shares, log(age_shares));
    target += dot_product(weight[cell_age] .* from_brood, log_N) + dot_product(weight_at_sea, log_at_sea)
              - precision * sum(log_R);
    target += n_broods * lgamma(precision) - dot_product(broods_seen, lgamma(weight))
              - sum(lgamma(weight_at_sea));
  }

  // Observations. The 1 / sigma_obs of a count cancels against the Jacobian of z_spawners.
  target += age_likelihood - 0.5 * (dot_self(by_sigma .* z_spawners) / obs_excess + sum(by_sigma) * log(obs_excess));
  if (sum(known_weight) > 0) {
    target += -0.5 * dot_self(known_weight .* z_spawners);
  }
  for (t in 1 : n_years) {
    if (counted[t] == 2) {
      if (known_sd[t] > 0) {
        target += normal_lcdf(log_count[t] | log_S[t], known_sd[t]);
      } else {
        target += normal_lcdf(log_count[t] | log_S[t], exp(log_sigma_obs[1]));
      }
    }
  }
  if (n_mixed > 0) {  // a binomial sample, a uniform prior and the Jacobian of the logit
    target += dot_product(n_hatchery + 1, log(p_HOS)) + dot_product(n_wild + 1, log1m(p_HOS));
  }
}
