/** A stationary AR(1) series from standard normal deviates. */
vector ar1_series(vector z, real rho, real sigma) {
  vector[rows(z)] x;
  x[1] = sigma * z[1] / sqrt(1 - square(rho));
  for (t in 2 : rows(z)) {
    x[t] = rho * x[t - 1] + sigma * z[t];
  }
  return x;
}

/**
 * Stationary AR(1) series with mean zero: each value is `rho` times the one before, plus a normal shock.
 *
 * @param later every value that has one before it
 * @param earlier the value before each of those
 * @param first the first value of each series
 * @param sigma the SD of the shocks
 */
real ar1_steps_lpdf(vector later, vector earlier, vector first, real rho, real sigma) {
  return normal_lpdf(first | 0, sigma / sqrt(1 - square(rho))) + normal_lpdf(later | rho * earlier, sigma);
}

/** The same, for one series in order. */
real ar1_lpdf(vector x, real rho, real sigma) {
  return ar1_steps_lpdf(x[2 : rows(x)] | x[1 : rows(x) - 1], x[1 : 1], rho, sigma);
}
