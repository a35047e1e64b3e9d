// What differs among populations: each has its place in `log_spread` and `prior_spread`.
int ALPHA = 1;
int INVERSE_BETA = 2;
int PROCESS = 3;

int has_groups = n_pop_groups > 1;
int n_group_years = has_groups * n_span * n_pop_groups;
int n_mean_slopes = own_slopes ? n_pop_groups * n_covariates : n_covariates;
int n_own_slopes = own_slopes * n_pops * n_covariates;
vector[n_pops] each_pop = rep_vector(1, n_pops);
vector[n_span] each_year = rep_vector(1, n_span);
array[n_broods] int brood_group_year;

// Roughly what the data say of each effect. These only help the sampler.
vector[n_pops] broods_of = rep_vector(0, n_pops);
matrix[n_span, n_pops] has_brood = rep_matrix(0, n_span, n_pops);
matrix[n_pops, n_pop_groups] weight_of = rep_matrix(0, n_pops, n_pop_groups);
matrix[n_span, n_pop_groups] weight_in = rep_matrix(1e-9, n_span, n_pop_groups);
for (b in 1 : n_broods) {
  int g = pop_group[brood_pop[b]];
  brood_group_year[b] = (g - 1) * n_span + brood_span[b];
  broods_of[brood_pop[b]] += 1;
  has_brood[brood_span[b], brood_pop[b]] = 1;
  weight_of[brood_pop[b], g] = pop_weight[brood_pop[b]];
  weight_in[brood_span[b], g] += pop_weight[brood_pop[b]];
}
vector[n_pops] beta_precision = 0.1 * broods_of;
for (k in 1 : n_capacities) {
  beta_precision[capacity_pop[k]] = 0;
}

// Slopes are listed a covariate at a time. Each population's has its covariate, and its group's mean in `gamma`.
array[n_own_slopes] int slope_covariate;
array[n_own_slopes] int slope_mean;
vector[n_own_slopes] slope_precision;
for (k in 1 : own_slopes * n_covariates) {
  for (p in 1 : n_pops) {
    slope_covariate[(k - 1) * n_pops + p] = k;
    slope_mean[(k - 1) * n_pops + p] = (k - 1) * n_pop_groups + pop_group[p];
    slope_precision[(k - 1) * n_pops + p] = 3 * broods_of[p];
  }
}
