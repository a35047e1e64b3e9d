/**
 * Log prior density of a positive quantity, given as its logarithm, with the
 * Jacobian of that logarithm. Truncation constants are left out.
 *
 * @param prior (kind, location, scale). Kind 1 is normal, 2 is lognormal, and
 *   3 is normal on the square, for a prior stated on a variance.
 */
real positive_prior(real log_x, data vector prior) {
  if (prior[1] == 1) {
    return normal_lpdf(exp(log_x) | prior[2], prior[3]) + log_x;
  } else if (prior[1] == 2) {
    return normal_lpdf(log_x | prior[2], prior[3]);
  }
  return normal_lpdf(exp(2 * log_x) | prior[2], prior[3]) + 2 * log_x;
}
