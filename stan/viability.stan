// Spawner-recruit curves of several populations, fitted to reconstructed recruits: see docs/viability.md.
functions {
  #include ar1.stan
  #include recruitment.stan

  /** Independent normal errors, for the points whose `used` is 1. Constants are left out. */
  real recruits_lpdf(data vector log_recruits, vector expected, vector sigma, data vector used) {
    return -dot_product(used, 0.5 * square((log_recruits - expected) ./ sigma) + log(sigma));
  }
}
data {
  int<lower=1> n_points;
  int<lower=1> n_pops;
  array[n_points] int<lower=1, upper=n_pops> pop;
  vector<lower=0>[n_points] spawners;
  vector[n_points] log_recruits;
  vector<lower=0, upper=1>[n_points] used;  // 0 for a point that is held out
  int<lower=1> curve;  // see recruitment.stan

  // Which alpha and which sigma each population has: its own, or one that all share.
  array[n_pops] int<lower=1> alpha_of;
  array[n_pops] int<lower=1> sigma_of;

  // Errors that follow an AR(1) and share a year effect lie on a grid of years within populations.
  int<lower=0, upper=1> correlated;
  int<lower=0, upper=1> synchronous;
  int<lower=1> n_years;
  int<lower=0> n_unseen;  // cells with no brood, or one that is held out
  array[correlated * n_pops * n_years] int<lower=1> source;  // each cell's point, or n_points + its unseen

  // Every prior is uniform.
  real<lower=0> alpha_min;
  real<lower=alpha_min> alpha_max;
  real<lower=0> beta_max;
  real<lower=0> sigma_max;
  vector<lower=0>[n_pops] typical_spawners;  // scales the sampler, not the model
}
transformed data {
  vector[n_pops] part_gain = append_row(n_pops - 1, rep_vector(-1, n_pops - 1));  // in variance, by the share

  // Orthonormal: the first column takes the populations' common part, and the others their differences.
  matrix[n_pops, n_pops] rotation = rep_matrix(0, n_pops, n_pops);
  for (p in 1 : n_pops) {
    rotation[p, 1] = inv_sqrt(n_pops);
    for (k in max(p, 2) : n_pops) {
      rotation[p, k] = (k == p ? 1.0 - k : 1.0) / sqrt(k * (k - 1.0));
    }
  }
}
parameters {
  // The logit of each parameter's place between its bounds
  vector<offset=-log1p(alpha_max / 2)>[max(alpha_of)] logit_alpha;
  vector[n_pops] z_beta;
  vector<offset=-log1p(sigma_max)>[max(sigma_of)] logit_sigma;
  vector<lower=-1, upper=1>[correlated] rho;
  vector<lower=0, upper=1>[synchronous] year_share;
  vector[n_unseen] unseen;
}
transformed parameters {
  vector[max(alpha_of)] alpha = alpha_min + (alpha_max - alpha_min) * inv_logit(logit_alpha);
  vector[max(sigma_of)] sigma = sigma_max * inv_logit(logit_sigma);
  vector[n_pops] logit_beta = 0.5 * z_beta - log(beta_max * typical_spawners);
  if (curve == 2) {  // the data fix alpha / beta far better than either
    logit_beta += log(alpha)[alpha_of];
  }
  vector[n_pops] beta = beta_max * inv_logit(logit_beta);
}
model {
  vector[n_points] spread = sigma[sigma_of[pop]];
  vector[n_points] expected
    = log(alpha)[alpha_of[pop]] + log(spawners) - log_crowding(curve, beta[pop] .* spawners);

  // Uniform priors between the bounds
  target += logistic_lpdf(append_row(logit_alpha, append_row(logit_beta, logit_sigma)) | 0, 1);

  // Log recruits are normal about the curve.
  if (correlated) {
    // A share of the errors' variance is common to all the populations. Their common part and their
    // differences are then separate AR(1) series.
    vector[n_points + n_unseen] standardised = append_row((log_recruits - expected) ./ spread, unseen);
    real share = sum(year_share);
    vector[n_pops] part_sd = sqrt(1 + share * part_gain);
    matrix[n_years, n_pops] parts
      = to_matrix(standardised[source], n_years, n_pops) * diag_post_multiply(rotation, inv(part_sd));
    target += ar1_steps_lpdf(to_vector(parts[2 : n_years]) | to_vector(parts[1 : n_years - 1]), parts[1]',
                             rho[1], sqrt(1 - square(rho[1])));
    target += -n_years * sum(log(part_sd));
    target += -dot_product(used, log(spread));
  } else {
    target += recruits_lpdf(log_recruits | expected, spread, used);
  }
}
