// The populations whose capacity has a stated prior: see capacity.stan.
int<lower=0> n_capacities;
array[n_capacities] int capacity_pop;
array[n_capacities] vector[3] prior_capacity;
vector[n_capacities] capacity_centre;  // these two scale the sampler, not the model
vector[n_capacities] capacity_scale;
array[n_capacities] vector[3] growth_place;  // see `log_growth_at`
