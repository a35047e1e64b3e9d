// The years of one population, or of several laid end to end. Abundances are in units of each one's
// typical count. A cell is one year's returns at one age, numbered year fastest. A group is the
// broods that share mean age shares: a population, or one brood where the shares shift by brood year.
int<lower=1> n_pops;
int<lower=1> n_years;
int<lower=1> n_ages;
int<lower=1> n_broods;
int<lower=1> n_groups;
int<lower=0> n_shifts;  // such brood years
int<lower=0> n_open;   // broods with fish still at sea
int<lower=1> n_early;  // cells whose brood came before the series
array[n_ages] int<lower=1> ages;
int<lower=1, upper=n_ages> common_age;
array[n_years] int year_pop;
array[n_years] int year_group;
array[n_groups] int group_pop;
array[n_groups] int group_shift;
array[n_broods] int brood_year;
array[n_broods * n_ages] int brood_cell;    // one past the last cell for fish at sea
array[n_broods] int brood_open;             // one past the last for a complete brood
array[n_years * n_ages] int cell_weight;    // its (group, age); one past the last for an early cell
array[n_open] int open_year;
array[n_open] int open_group;
matrix[n_open, n_ages] at_sea;
matrix[n_groups, n_ages] broods_seen;
array[n_early] int early_cell;
array[n_early] int early_pop;
array[n_early] int early_share;  // by population within age
vector[n_pops] early_mean;  // of the lognormal prior of such returns
real early_sd;

// 0: no count, and log_count is only a place to start from; 1: a count;
// 2: below detection, and log_count is the limit.
array[n_years] int<lower=0, upper=2> counted;
vector[n_years] log_count;
vector<lower=0>[n_years] known_sd;     // 0 where sigma_obs applies
vector<lower=0>[n_years] loose_scale;  // for the sampler, where `counted` is not 1
int<lower=0, upper=1> fit_sigma_obs;
int<lower=0> n_stated;  // years with a count whose error is stated
array[n_stated] int stated_year;
int<lower=0> n_unstated;
array[n_unstated] int unstated_year;
int<lower=0> n_below;
array[n_below] int below_year;

// Indices of spawners, and the counts of the years that have any: those are series n_indices + 1.
int<lower=0> n_indices;
int<lower=0> n_loose;  // indices with an SD to estimate
int<lower=0> n_readings;
array[n_readings] int reading_year;
array[n_readings] int reading_series;
array[n_readings] int reading_sigma;  // a loose index, then a population's sigma_obs, then none
vector[n_readings] log_reading;
vector[n_readings] reading_sd;
vector[n_indices] rough_log_q;
matrix[n_years, n_indices] index_weight;  // its part in a year's log_count

matrix<lower=0>[n_years, n_ages] n_aged;
matrix<lower=0>[n_pops, n_ages] rough_shares;  // scales the sampler, not the model
int<lower=0, upper=1> overdispersed_ages;

vector<lower=0, upper=1>[n_years] harvest_rate;
vector<lower=0>[n_years] caught;
vector<lower=0>[n_years] broodstock;
int<lower=0> n_latent;  // years whose harvest rate is estimated; harvest_rate and caught are 0 there
array[n_latent] int latent_year;
int<lower=0> n_unknown;  // those of them that have no reported catch or run
array[n_unknown] int unknown;
array[n_latent - n_unknown] int reported;
vector[n_latent] unknown_mean;
vector[n_latent] unknown_sd;
vector[n_latent] harvest_centre;
vector[n_latent] harvest_slope;
vector[n_latent] harvest_scale;
int<lower=0> n_catches;
array[n_catches] int catch_year;
vector[n_catches] log_catch;
vector[n_catches] catch_sd;
int<lower=0> n_runs;
array[n_runs] int run_year;
vector[n_runs] log_run_seen;
vector[n_runs] run_sd;
// With one fishery on all, every population has the same years. The rates and catches above are then
// the fishery's, and are listed under the first population.
int<lower=0, upper=1> shared_fishery;
vector<lower=0, upper=1>[shared_fishery * n_pops] vulnerability;
vector[shared_fishery * n_pops] pop_unit;  // each one's typical count, over that of the first

vector[n_broods] log_area;  // relative to the last year's
int<lower=0> n_mixed;       // years with hatchery-origin spawners
array[n_mixed] int mixed_year;
vector<lower=0>[n_mixed] n_hatchery;
vector<lower=0>[n_mixed] n_wild;
real<lower=0> hatchery_success;

// Life history. With any of it, no catch is exact.
int<lower=0, upper=1> by_class;
int<lower=0, upper=1> ages_of_run;  // or else of the spawners
vector[n_ages] selectivity;
vector[n_ages] spawning;  // 0 for an age that does not count as spawners
real repeat_selectivity;
int<lower=0, upper=1> has_repeats;
vector[has_repeats * n_years] n_repeats;
vector[has_repeats * n_years] n_maidens;
array[n_pops] int first_year;
array[n_years - n_pops] int later_year;
array[n_years - n_pops] int earlier_year;

vector[3] prior_age_precision;
vector[3] prior_sample_precision;
vector[3] prior_sigma_obs;
vector[3] prior_sigma_kelt;
vector[2] prior_q;  // lognormal
