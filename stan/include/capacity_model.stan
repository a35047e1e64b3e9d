for (k in 1 : n_capacities) {
  target += positive_prior(log_capacity[k], prior_capacity[k]);
}
