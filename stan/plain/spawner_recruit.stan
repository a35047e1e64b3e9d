// The spawner-recruit model of one stock, written forwards: see docs/model.md.
//
// It has Ricker's curve, AR(1) errors, known harvest rates and the default priors. Broodline does not run it.
// It is here to be read, and a test holds it to the same posterior as ../spawner_recruit.stan.
data {
  int<lower=1> n_years;
  int<lower=2> n_ages;
  array[n_ages] int<lower=1> ages;  // at return, youngest first

  int<lower=1> n_counts;
  array[n_counts] int<lower=1, upper=n_years> counted;  // the years that have a count
  vector<lower=0>[n_counts] S_obs;                      // the spawners counted in those years

  array[n_years, n_ages] int<lower=0> n_age_obs;  // the fish aged; all 0 in a year with no sample
  vector<lower=0, upper=1>[n_years] F_rate;       // the share of the run that was harvested

  int<lower=0> n_covariates;
  matrix[n_years - ages[1], n_covariates] X;  // by brood year, with mean 0 and SD 1
}
transformed data {
  int n_broods = n_years - ages[1];  // those of which some fish have returned
  int n_early = sum(ages);           // returns, by year and age, of broods from before the first year
  real log_c = mean(log(S_obs));     // c is the typical count
}
parameters {
  // The curve. Offsets only tell the sampler where to start.
  real<lower=0> alpha;           // recruits for each spawner, with no crowding
  real<offset=-log_c> log_beta;  // the strength of crowding
  vector[n_covariates] gamma;    // the change in log recruits for one SD of each covariate

  // Good and bad years
  vector[n_broods] w;           // process errors
  real<lower=-1, upper=1> phi;  // how much of one brood's error carries over to the next
  real<lower=0> sigma_process;

  // Ages
  array[n_broods] simplex[n_ages] p;  // the share of each brood that returns at each age
  simplex[n_ages] age_shares;         // the mean of those shares
  real<lower=0> age_precision;        // how closely broods keep to that mean

  vector<offset=log_c>[n_early] log_early_returns;
  real<lower=0> sigma_obs;  // the error of the log counts
}
transformed parameters {
  real beta = exp(log_beta);
  matrix[n_years, n_ages] N;  // the run, by age
  vector[n_years] S;          // spawners
  vector[n_broods] R;         // recruits, by brood year
  {
    int early = 0;
    for (t in 1 : n_years) {
      // The fish of each age come back from the brood of that many years ago.
      for (a in 1 : n_ages) {
        int b = t - ages[a];
        if (b >= 1) {
          N[t, a] = R[b] * p[b, a];
        } else {
          early += 1;
          N[t, a] = exp(log_early_returns[early]);
        }
      }

      // Those that escape the harvest spawn.
      S[t] = sum(N[t]) * (1 - F_rate[t]);

      // The spawners produce recruits, by Ricker's curve.
      if (t <= n_broods) {
        R[t] = alpha * S[t] * exp(-beta * S[t] + X[t] * gamma + w[t]);
      }
    }
  }
}
model {
  // Priors
  alpha ~ lognormal(log(3), 1.2);
  log_beta ~ normal(-log_c, 2);  // 1 / beta is lognormal about the typical count
  gamma ~ normal(0, 0.5);
  target += beta_lpdf((phi + 1) / 2 | 2, 2);  // stretched from -1 to 1
  sigma_process ~ lognormal(log(0.5), 0.6);
  age_shares ~ dirichlet(rep_vector(1, n_ages));
  age_precision ~ lognormal(log(30), 1);
  log_early_returns ~ normal(log_c - log(n_ages), 2);
  sigma_obs ~ lognormal(log(0.2), 0.7);

  // Process: a good or bad year partly carries over. The first brood is as variable as any other.
  w[1] ~ normal(0, sigma_process / sqrt(1 - square(phi)));
  for (b in 2 : n_broods) {
    w[b] ~ normal(phi * w[b - 1], sigma_process);
  }

  // Process: each brood divides among the ages in its own way.
  for (b in 1 : n_broods) {
    p[b] ~ dirichlet(age_precision * age_shares);
  }

  // Observations: counts scatter about the true spawners, and the aged fish are a sample of the run.
  S_obs ~ lognormal(log(S[counted]), sigma_obs);
  for (t in 1 : n_years) {
    n_age_obs[t] ~ multinomial(N[t]' / sum(N[t]));
  }
}
generated quantities {
  real K = log(alpha) / beta;  // the spawners that just replace themselves
}
