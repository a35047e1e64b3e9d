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

/**
 * A beta prior stretched over (-1, 1), for a correlation. Its constant is left out.
 *
 * @param shape the beta distribution's two parameters
 */
real stretched_beta_lpdf(real x, data vector shape) {
  return (shape[1] - 1) * log1p(x) + (shape[2] - 1) * log1m(x);
}

/** A Dirichlet prior on shares that are sampled as log ratios, with the Jacobian of those. */
real shares_prior(vector shares, data vector weights) {
  return dot_product(weights, log(shares));
}
