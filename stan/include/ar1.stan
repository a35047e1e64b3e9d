/** A stationary AR(1) series from standard normal deviates. */
vector ar1_series(vector z, real rho, real sigma) {
  vector[rows(z)] x;
  x[1] = sigma * z[1] / sqrt(1 - square(rho));
  for (t in 2 : rows(z)) {
    x[t] = rho * x[t - 1] + sigma * z[t];
  }
  return x;
}

/** Log density of a stationary AR(1) series with mean zero. */
real ar1_density(vector x, real rho, real sigma) {
  int n = rows(x);
  return normal_lpdf(x[1] | 0, sigma / sqrt(1 - square(rho))) + normal_lpdf(x[2 : n] | rho * x[1 : n - 1], sigma);
}
