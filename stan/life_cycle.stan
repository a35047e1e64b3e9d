// Redds to smolts to redds in several units that share a migration corridor: see docs/life-cycle.md.
//
// The time axis starts with the hindcast years, whose spawners have only a prior.
functions {
  #include priors.stan
  #include informed.stan

  /** A half-Cauchy prior on a positive quantity, given its log, with the Jacobian. */
  real half_cauchy_prior(real log_x, real scale) {
    return log_x - log1p_exp(2 * (log_x - log(scale)));
  }

  /** An orthonormal basis for the differences among `n` things. */
  matrix contrasts_among(data int n) {
    matrix[n, n - 1] contrasts = rep_matrix(0, n, n - 1);
    for (k in 1 : (n - 1)) {
      contrasts[1 : k, k] = rep_vector(inv_sqrt(k * (k + 1.0)), k);
      contrasts[k + 1, k] = -k * inv_sqrt(k * (k + 1.0));
    }
    return contrasts;
  }
}
data {
  int<lower=1> n_units;
  int<lower=1> n_surveys;
  int<lower=3> return_lag;  // years from a brood to its youngest returns, of three ages
  matrix<lower=0>[n_units, n_surveys] redds;
  matrix<lower=0, upper=1>[n_units, n_surveys] surveyed;
  int<lower=1> n_groups;
  matrix<lower=0, upper=1>[n_groups, n_units] grouping;
  array[3] matrix<lower=0>[n_groups, n_surveys] carcasses;

  // By smolt year, for hindcast and survey years alike. Shares: transported, then in-river survival.
  array[2] vector<lower=0, upper=1>[n_surveys + return_lag + 2] share;
  array[2] vector<lower=0, upper=1>[n_surveys + return_lag + 2] has_share;
  vector<lower=0, upper=1>[n_surveys + return_lag + 2] late_era;
  vector<lower=0>[n_surveys + return_lag + 2] smolts_tagged;
  vector<lower=0>[n_surveys + return_lag + 2] adults_returned;
  real<lower=0> adults_tagged;
  real<lower=0> adults_passed;
  int<lower=0> n_covariates;
  matrix[n_surveys + return_lag + 2, n_covariates] X;
  real<lower=0, upper=1> barge_survival;

  vector[2] prior_log_b;  // gamma
  real<lower=0> logit_sd;
  real<lower=0> cauchy_scale;
  real<lower=0> walk_scale;
  vector[2] prior_phi_R;     // beta
  vector[2] prior_hindcast;  // lognormal
  int<lower=0, upper=1> era_lowers_transport;
  int<lower=0, upper=1> overdispersed_ages;
  int<lower=0, upper=1> count_year_effect;
  vector[3] prior_age_precision;
  vector[3] prior_sigma_year;

  // Rough values, which scale the sampler and not the model.
  vector[n_covariates] covariate_sd;
}
transformed data {
  int n_hindcast = return_lag + 2;
  int n_years = n_hindcast + n_surveys;
  vector[n_units * n_surveys] count = to_vector(redds);
  vector[n_units * n_surveys] counted = to_vector(surveyed);
  vector[n_units * n_surveys] log_count = log(count + 0.5);
  vector[n_units * n_surveys] count_precision = counted .* (count + 0.5);
  matrix[n_groups, n_surveys] n_carcasses = carcasses[1] + carcasses[2] + carcasses[3];
  real rough_log_b = prior_log_b[1] / prior_log_b[2];
  vector[n_surveys] each_survey = rep_vector(1, n_surveys);
  matrix[n_units, n_units - 1] contrasts = contrasts_among(n_units);
  matrix[n_hindcast - 1, n_hindcast] year_contrasts = contrasts_among(n_hindcast)';
}
parameters {
  // Offsets and multipliers are rough posterior means and SDs: they only shorten the warm-up.
  real<offset=rough_log_b, multiplier=0.1> mean_log_b;
  vector<multiplier=0.06>[n_units - 1] b_contrast;
  real z_log_b;
  real<offset=-1, multiplier=0.3> log_sigma_b;

  vector<multiplier=0.25>[2] mu_share;
  real<multiplier=0.3> era_effect;
  vector<offset=-1, multiplier=0.5>[2] log_sigma_share;
  vector<offset=2.8, multiplier=0.8>[2] log_r;
  array[2] vector[n_years] z_share;

  real<offset=-4, multiplier=0.3> mid_M;  // at the mean covariates, with half the smolts transported
  real transport_M;
  vector<multiplier=0.3>[n_covariates] z_beta_M;
  real<multiplier=0.2> log_sigma_M;
  vector<multiplier=0.2>[n_years] growth;  // nearly log redds per redd, which the counts pin down

  vector[n_hindcast - 1] early_steps;
  vector<multiplier=0.4>[n_surveys + 1] later_theta4;
  real<offset=-0.3, multiplier=0.25> log_sigma_theta;
  real<offset=3, multiplier=0.2> logit_theta5;
  real<offset=1.3, multiplier=0.1> logit_phi_R;

  matrix[n_units, n_hindcast - 1] hindcast_contrast;
  vector[n_units] z_level;
  real<offset=-0.6, multiplier=0.08> log_sigma_count;
  vector[n_units * n_surveys] z_count;
  vector<offset=2.5, multiplier=0.3>[overdispersed_ages] log_age_precision;
  vector<offset=-1, multiplier=0.25>[count_year_effect] log_sigma_year;
  vector[count_year_effect * n_surveys] z_year;
}
transformed parameters {
  vector[n_units] log_b_unit = mean_log_b + contrasts * b_contrast;
  real log_b = mean_log_b + exp(log_sigma_b) / sqrt(n_units) * z_log_b;
  real slope_T = era_lowers_transport ? -exp(era_effect + 0.5) : era_effect;
  vector[n_covariates] beta_M = z_beta_M ./ covariate_sd;
  real intercept_M = mid_M - 0.5 * transport_M;
  array[2] vector[n_years] logit_share;
  vector[n_years] logit_theta4;
  vector[n_years] logit_M;
  vector[n_years] sar;
  matrix[n_units, n_hindcast] log_hindcast;
  matrix[n_units, n_years] S;
  vector[n_units * n_surveys] log_mu;
  vector[count_year_effect * n_surveys] year_effect;
  real count_density;  // of log_mu
  array[3] vector[n_surveys] returning;  // redds a smolt, by age and year of return
  real log_jacobian = log_sigma_b + era_lowers_transport * era_effect;
  if (n_covariates > 0) {
    intercept_M -= mean(X * beta_M);
  }
  // Carcasses say little of the first years' maturation, so that is sampled as steps back from the later years.
  logit_theta4 = append_row(later_theta4[1] + exp(log_sigma_theta) * reverse(cumulative_sum(early_steps)), later_theta4);
  log_jacobian += (n_hindcast - 1) * log_sigma_theta;

  // A yearly share is either near its mean or near its estimate, as the two variances trade off.
  for (k in 1 : 2) {
    vector[n_years] precision = exp(log_r[k]) * has_share[k] .* share[k] .* (1 - share[k]);
    vector[n_years] spread = informed_sd(exp(log_sigma_share[k]), precision);
    vector[n_years] expected = mu_share[k] + (k == 1) * slope_T * late_era;
    logit_share[k] = informed_mean(expected, spread, logit(share[k]), precision) + spread .* z_share[k];
    log_jacobian += sum(log(spread));
  }
  {
    vector[n_years] delta = inv_logit(logit_share[1]);
    vector[n_years] to_sea = barge_survival * delta + (1 - delta) .* inv_logit(logit_share[2]);
    // With a year effect it is the tags, and not the counts, that pin each year down.
    logit_M = growth - (count_year_effect ? rough_log_b : mean_log_b) - log(to_sea) - log_inv_logit(logit_phi_R);
    sar = to_sea .* inv_logit(logit_M);

    vector[n_years] theta4 = inv_logit(logit_theta4);
    for (a in 1 : 3) {
      // The brood of the first survey year's oldest fish is the first hindcast year.
      vector[n_surveys] young = segment(theta4, n_hindcast + 1 - a, n_surveys);
      vector[n_surveys] maturing = a == 1 ? young : (1 - young) * inv_logit((5 - 2 * a) * logit_theta5);
      returning[a] = inv_logit(logit_phi_R) * segment(sar, 6 - a, n_surveys) .* maturing;
    }
    vector[n_units] b = exp(log_b_unit);
    {
      // The counts see only sums of hindcast years. So a large one moves in fish, and a small one in logs.
      matrix[n_units, n_hindcast] u = 1 + hindcast_contrast * year_contrasts;
      matrix[n_units, n_hindcast] relative = log1p_exp(u);
      matrix[n_units, n_hindcast] stretch = relative ./ inv_logit(u);
      S[ : , 1 : n_hindcast] = relative;
      log_hindcast = log(relative);
      log_jacobian += sum(log(stretch * rep_vector(1, n_hindcast))) - sum(log(stretch));
    }
    for (t in 1 : n_surveys) {
      S[ : , n_hindcast + t]
        = b .* (returning[1, t] * S[ : , t + 2] + returning[2, t] * S[ : , t + 1] + returning[3, t] * S[ : , t]);
    }
    vector[n_units * n_surveys] spread = informed_sd(exp(log_sigma_count), count_precision);
    vector[n_units * n_surveys] expected = log(to_vector(S[ : , n_hindcast + 1 : n_years]));
    vector[n_units * n_surveys] weight = count_precision ./ (1 + exp(2 * log_sigma_count) * count_precision);
    {
      // All of a unit's spawners are in proportion to its hindcast, so its counts pin down that one factor.
      vector[n_units] level_sd = inv_sqrt(to_matrix(weight, n_units, n_surveys) * each_survey + 0.1);
      vector[n_units] level = square(level_sd) .* (to_matrix(weight .* (log_count - expected), n_units, n_surveys) * each_survey)
                              + level_sd .* z_level;
      log_jacobian += sum(log(level_sd));
      log_hindcast += rep_matrix(level, n_hindcast);
      S .*= rep_matrix(exp(level), n_years);
      expected += to_vector(rep_matrix(level, n_surveys));
    }
    if (count_year_effect) {
      // A year's counts pin down its effect plus the spawners, so it is drawn about what they leave.
      vector[n_units] each_unit = rep_vector(1, n_units);
      vector[n_surveys] year_sd = informed_sd(exp(log_sigma_year[1]), to_matrix(weight, n_units, n_surveys)' * each_unit);
      year_effect = square(year_sd) .* (to_matrix(weight .* (log_count - expected), n_units, n_surveys)' * each_unit)
                    + year_sd .* z_year;
      log_jacobian += sum(log(year_sd));
      expected += to_vector(rep_matrix(year_effect', n_units));
    }
    log_mu = informed_mean(expected, spread, log_count, count_precision) + spread .* z_count;
    count_density = normal_lpdf(log_mu | expected, exp(log_sigma_count));
    log_jacobian += sum(log(spread));
  }
}
model {
  target += log_jacobian;

  // Priors. The half-Cauchy ones are on precisions, and on the beta distributions' r.
  target += gamma_lpdf(log_b | prior_log_b[1], prior_log_b[2]);
  target += normal_lpdf([mu_share[1], mu_share[2], slope_T, intercept_M, transport_M, logit_theta4[1], logit_theta5 - 2]
                        | 0, logit_sd);
  target += normal_lpdf(beta_M | 0, logit_sd);
  for (k in 1 : 2) {
    target += half_cauchy_prior(-2 * log_sigma_share[k], cauchy_scale) + half_cauchy_prior(log_r[k], cauchy_scale);
  }
  target += half_cauchy_prior(-2 * log_sigma_b, cauchy_scale) + half_cauchy_prior(-2 * log_sigma_M, cauchy_scale)
            + half_cauchy_prior(-2 * log_sigma_count, cauchy_scale) + half_cauchy_prior(-2 * log_sigma_theta, walk_scale);
  target += normal_lpdf(to_vector(log_hindcast) | prior_hindcast[1], prior_hindcast[2]);

  // Variation among units and years
  target += normal_lpdf(log_b_unit | log_b, exp(log_sigma_b));
  target += normal_lpdf(logit_theta4[2 : n_years] | logit_theta4[1 : n_years - 1], exp(log_sigma_theta));
  {
    vector[n_years] expected = intercept_M + transport_M * inv_logit(logit_share[1]);
    if (n_covariates > 0) {
      expected += X * beta_M;
    }
    target += normal_lpdf(logit_M | expected, exp(log_sigma_M));
  }

  // The corridor
  for (k in 1 : 2) {
    real r = exp(log_r[k]);
    vector[n_years] a = r * inv_logit(logit_share[k]);
    vector[n_years] b = r * inv_logit(-logit_share[k]);
    target += normal_lpdf(logit_share[k] | mu_share[k] + (k == 1) * slope_T * late_era, exp(log_sigma_share[k]));
    target += dot_product(has_share[k], lgamma(r) - lgamma(a) - lgamma(b) + a .* log(share[k]) + b .* log1m(share[k]));
  }
  target += dot_product(adults_returned, log(sar)) + dot_product(smolts_tagged - adults_returned, log1m(sar));
  target += (prior_phi_R[1] + adults_passed) * log_inv_logit(logit_phi_R)
            + (prior_phi_R[2] + adults_tagged - adults_passed) * log1m_inv_logit(logit_phi_R);

  // Carcasses, by the returns of all the units in their group
  {
    matrix[n_groups, n_years] smolts = diag_post_multiply(grouping, exp(log_b_unit)) * S;
    matrix[n_groups, n_surveys] total = rep_matrix(0, n_groups, n_surveys);
    array[3] matrix[n_groups, n_surveys] at_age;
    for (a in 1 : 3) {
      at_age[a] = diag_post_multiply(smolts[ : , 4 - a : 3 - a + n_surveys], returning[a]);
      total += at_age[a];
    }
    if (overdispersed_ages) {  // Dirichlet-multinomial; a cell with no sample adds nothing
      real precision = exp(log_age_precision[1]);
      target += positive_prior(log_age_precision[1], prior_age_precision);
      target += n_groups * n_surveys * lgamma(precision) - sum(lgamma(precision + to_vector(n_carcasses)));
      for (a in 1 : 3) {
        vector[n_groups * n_surveys] weight = precision * to_vector(at_age[a] ./ total);
        target += sum(lgamma(weight + to_vector(carcasses[a])) - lgamma(weight));
      }
    } else {
      for (a in 1 : 3) {
        target += sum(carcasses[a] .* log(at_age[a]));
      }
      target += -sum(n_carcasses .* log(total));
    }
  }

  // Redds: Poisson, with lognormal overdispersion
  target += count_density;
  if (count_year_effect) {
    target += positive_prior(log_sigma_year[1], prior_sigma_year) + normal_lpdf(year_effect | 0, exp(log_sigma_year[1]));
  }
  target += dot_product(count .* counted, log_mu) - dot_product(counted, exp(log_mu));
}
