// Multi-state mark-recapture with three ways of detection: see docs/mark-recapture.md.
//
// States are breeding (1), not breeding (2) and dead. The forward algorithm sums over them for all
// cases at once. A case is a distinct history with one sex: a history of unknown sex is two cases.
data {
  int<lower=2> n_years;
  int<lower=0> n_covariates;
  matrix[n_years - 1, n_covariates] X;  // by the year that a transition starts from
  vector[n_years] effort;

  int<lower=1> n_cases;
  array[n_cases] int<lower=1, upper=2> sex;  // female, male
  array[n_years] vector<lower=0, upper=1>[n_cases] first_year;
  array[n_years] vector<lower=0, upper=1>[n_cases] unseen;
  vector<lower=0, upper=1>[n_cases] first_seen_breeding;
  int<lower=0, upper=1> fit_first_state;
  // Each year's outcomes, as places in the tables of probabilities below.
  array[n_years, n_cases] int<lower=1, upper=5> capture;
  array[n_years, n_cases] int<lower=1, upper=10> telemetry_radio;
  array[n_years, n_cases] int<lower=1, upper=10> telemetry_acoustic;

  int<lower=1> n_histories;
  array[2, n_histories] int<lower=1, upper=n_cases + 1> case_of;  // past the last: not that sex
  vector<lower=0, upper=1>[n_histories] sex_unknown;
  vector<lower=0>[n_histories] n_fish;

  real prior_survival_mean;
  real<lower=0> prior_sd;
  vector<lower=0>[2] prior_epsilon;
}
parameters {
  real<lower=0, upper=1> theta;
  vector<lower=0, upper=1>[fit_first_state] first_breeding;
  real<offset=2.5> survival_intercept;
  real survival_male;
  // Columns are the state: the one left, for transitions, and the one occupied, for capture.
  matrix<multiplier=0.5>[2, 2] switch_base;  // intercept, male
  array[2] matrix<multiplier=0.5>[n_covariates, 2] switch_slope;  // for females, and more for males
  row_vector<offset=-3, multiplier=0.5>[2] capture_intercept;
  matrix<multiplier=0.5>[3, 2] capture_slope;  // effort, male, and their product
  matrix<lower=0, upper=1>[3, 2] p_tag;        // radio in its first and second year, acoustic
  vector<lower=0, upper=1>[2] epsilon;         // radio, acoustic
}
transformed parameters {
  vector[n_histories] log_lik;
  vector[n_histories] p_male;
  {
    vector[2] male = [0, 1]';
    vector[n_cases] survival = inv_logit(survival_intercept + survival_male * male)[sex];
    // For each kind of tag: seen breeding, seen only elsewhere, or not seen. Last: no such tag.
    vector[3] missed = [epsilon[1], epsilon[1], epsilon[2]]';
    array[2] vector[10] tag;
    tag[1] = append_row(append_row(p_tag[ : , 1] .* (1 - missed), p_tag[ : , 1] .* missed),
                        append_row(1 - p_tag[ : , 1], 1));
    tag[2] = append_row(append_row(rep_vector(0, 3), p_tag[ : , 2]), append_row(1 - p_tag[ : , 2], 1));

    vector[n_cases] starts_breeding = first_seen_breeding;
    if (fit_first_state) {
      starts_breeding = rep_vector(first_breeding[1], n_cases);
    }
    array[2] vector[n_cases] alive = rep_array(rep_vector(0, n_cases), 2);
    vector[n_cases] dead = rep_vector(0, n_cases);
    for (t in 1 : n_years) {
      if (t > 1) {
        array[2] vector[n_cases] leaving;
        for (u in 1 : 2) {
          vector[2] odds = switch_base[1, u] + switch_base[2, u] * male;
          if (n_covariates > 0) {
            odds += X[t - 1] * switch_slope[1, : , u] + (X[t - 1] * switch_slope[2, : , u]) * male;
          }
          leaving[u] = alive[u] .* inv_logit(odds)[sex];
        }
        dead = (dead + (alive[1] + alive[2]) .* (1 - survival)) .* unseen[t];
        alive[1] = survival .* (alive[1] - leaving[1] + leaving[2]);
        alive[2] = survival .* (alive[2] - leaving[2] + leaving[1]);
      }
      alive[1] += first_year[t] .* starts_breeding;
      alive[2] += first_year[t] .* (1 - starts_breeding);
      for (u in 1 : 2) {
        // Caught or not, for each sex. Last: not yet released.
        vector[2] caught = inv_logit(capture_intercept[u] + capture_slope[1, u] * effort[t]
                                     + (capture_slope[2, u] + capture_slope[3, u] * effort[t]) * male);
        alive[u] = alive[u] .* append_row(append_row(caught, 1 - caught), 1)[capture[t]]
                   .* tag[u][telemetry_radio[t]] .* tag[u][telemetry_acoustic[t]];
      }
    }
    vector[n_cases + 1] chance = append_row(alive[1] + alive[2] + dead, 0);
    vector[n_histories] as_male = chance[case_of[2]] .* (1 - sex_unknown * (1 - theta));
    vector[n_histories] either = as_male + chance[case_of[1]] .* (1 - sex_unknown * theta);
    log_lik = log(either);
    p_male = as_male ./ either;
  }
}
model {
  theta ~ beta(3, 3);
  epsilon ~ beta(prior_epsilon[1], prior_epsilon[2]);
  survival_intercept ~ normal(prior_survival_mean, prior_sd);
  survival_male ~ normal(0, prior_sd);
  to_vector(switch_base) ~ normal(0, prior_sd);
  for (k in 1 : 2) {
    to_vector(switch_slope[k]) ~ normal(0, prior_sd);
  }
  capture_intercept ~ normal(0, prior_sd);
  to_vector(capture_slope) ~ normal(0, prior_sd);
  target += dot_product(n_fish, log_lik);
}
