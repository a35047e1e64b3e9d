// Spawner-recruit curves of several populations, fitted to reconstructed recruits: see docs/viability.md.
functions {
  #include recruitment.stan
}
data {
  int<lower=1> n_points;
  int<lower=1> n_pops;
  array[n_points] int<lower=1, upper=n_pops> pop;
  vector<lower=0>[n_points] spawners;
  vector[n_points] log_recruits;
  vector<lower=0, upper=1>[n_points] used;  // 0 for a point that is held out
  int<lower=1, upper=2> curve;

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
  vector[n_points] residual
    = log_recruits - log(spawners) - log(alpha)[alpha_of[pop]] + log_crowding(curve, beta[pop] .* spawners);
  target += logistic_lpdf(append_row(logit_alpha, append_row(logit_beta, logit_sigma)) | 0, 1);
  if (correlated) {
    vector[n_points + n_unseen] known = append_row(residual ./ spread, unseen);
    matrix[n_years, n_pops] z = to_matrix(known[source], n_years, n_pops);
    real fresh = 1 - square(rho[1]);
    real share = sum(year_share);
    real together = 1 + (n_pops - 1) * share;
    matrix[n_years, n_pops] shock = append_row(z[1:1], (z[2:n_years] - rho[1] * z[1:(n_years - 1)]) / sqrt(fresh));
    vector[n_years] total = shock * rep_vector(1, n_pops);
    target += -0.5 * (dot_self(to_vector(shock)) - share / together * dot_self(total)) / (1 - share);
    target += -0.5 * n_years * ((n_pops - 1) * log1m(share) + log(together));
    target += -0.5 * n_pops * (n_years - 1) * log(fresh) - dot_product(used, log(spread));
  } else {
    target += -dot_product(used, 0.5 * square(residual ./ spread) + log(spread));
  }
}
