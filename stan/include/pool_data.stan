// What every pool has, whether of ages or of pairs. Broods run through all the populations.
int<lower=1> curve;                 // see recruitment.stan
int<lower=1, upper=3> errors;       // of each population's own: AR(1), or 3 for independent
int<lower=0, upper=1> pools_alpha;  // or else each productivity has `prior_alpha`, whatever the others are
int<lower=2> n_span;                // brood years, from the first of any population to the last
int<lower=0> n_covariates;
matrix[n_broods, n_covariates] X;
int<lower=0, upper=1> own_slopes;   // or else all the populations have the same
int<lower=1> n_pop_groups;
array[n_pops] int<lower=1, upper=n_pop_groups> pop_group;
array[n_broods] int brood_span;
array[n_span * n_pops] int span_brood;  // one past the last brood where a population has none
vector[n_pops] log_size;                // its typical count an area, over that of them all
vector[n_pops] pop_weight;              // for the sampler: how much it says of a year, beside the others

vector[3] prior_alpha;  // these three are of the common means
vector[3] prior_inverse_beta;
vector[3] prior_sigma_process;
int<lower=3> n_spreads;
array[n_spreads] vector[3] prior_spread;  // among populations: alpha, 1 / beta, process, and any others
vector[3] prior_spread_gamma;
vector[3] prior_sigma_year;
vector[3] prior_sigma_group_year;
vector[2] prior_gamma;  // normal
vector[2] prior_phi;    // beta, stretched over (-1, 1), as are the next two
vector[2] prior_rho_year;
vector[2] prior_correlation;
real<lower=0> least_sigma_process;  // a soft limit, or 0 for none
