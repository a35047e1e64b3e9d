/** The SD of a normal effect, once an observation of that precision is allowed for. */
vector informed_sd(real sigma, vector precision) {
  return inv_sqrt(inv_square(sigma) + precision);
}

/** Its centre. Drawn about that, an effect samples well whether the prior or the data say more. */
vector informed_mean(vector prior_mean, vector spread, vector observed, vector precision) {
  return prior_mean + square(spread) .* precision .* (observed - prior_mean);
}
