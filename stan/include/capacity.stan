/**
 * Log beta of a stock whose capacity K, the spawners that just replace themselves, has a stated prior.
 *
 * A stock that cannot replace itself has no positive capacity, so the prior says nothing of it. Its beta is then
 * the usual one, times the share by which the stock falls short. Beta thus nears zero from both sides, the
 * likelihood has no step, and alpha keeps its own prior over both.
 *
 * @param log_growth log of the spawners that each spawner leaves, with no crowding and no fishing
 * @param log_free_beta beta as it would be with no stated capacity
 */
real log_beta_given_capacity(data int curve, real log_growth, real log_capacity, real log_free_beta) {
  real log_beta;
  if (log_growth <= 0) {
    log_beta = log_free_beta + log1m_exp(log_growth);
  } else {
    log_beta = log_density_at_capacity(curve, log_growth) - log_capacity;
  }
  return log_beta;
}

/**
 * Where a capacity is stated the sampler moves in log growth, and alpha and beta both follow from that.
 *
 * @param place for each stated capacity, (centre, step, least): a straight line in z, which bends so as to stay
 *   over the least
 * @param k which of those. Were a loop to pass `place[k]`, stanli would work out every draw in its slow interpreter.
 */
real log_growth_at(real z, data array[] vector place, data int k) {
  return place[k, 3] + 0.1 * log1p_exp(10 * (place[k, 1] + place[k, 2] * z - place[k, 3]));
}

/** The log Jacobian of `log_growth_at`, less its constant. */
real log_growth_slope(real z, data array[] vector place, data int k) {
  return log_inv_logit(10 * (place[k, 1] + place[k, 2] * z - place[k, 3]));
}
