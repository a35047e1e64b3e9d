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
  target += -dot_product(used, 0.5 * square(residual ./ spread) + log(spread));
}
