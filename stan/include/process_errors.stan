/**
 * An MA(1) series with mean zero: each value is a normal shock, plus `phi` times the shock before.
 *
 * @param z_first_shock the shock before the series, in SDs
 */
real ma1_lpdf(vector x, real phi, real sigma, real z_first_shock) {
  vector[rows(x)] shock;
  shock[1] = x[1] - phi * sigma * z_first_shock;
  for (t in 2 : rows(x)) {
    shock[t] = x[t] - phi * shock[t - 1];
  }
  return std_normal_lpdf(z_first_shock) + normal_lpdf(shock | 0, sigma);
}

/**
 * How far successive broods' log recruits lie from their expectation.
 *
 * @param errors 1 for AR(1), 2 for MA(1), 3 for independent
 * @param phi the carry-over from brood to brood; empty for independent errors
 * @param z_first_shock empty but for MA(1)
 */
real process_errors_lpdf(vector w, data int errors, vector phi, real sigma, vector z_first_shock) {
  if (errors == 1) {
    return ar1_lpdf(w | phi[1], sigma);
  } else if (errors == 2) {
    return ma1_lpdf(w | phi[1], sigma, z_first_shock[1]);
  }
  return normal_lpdf(w | 0, sigma);
}

/** For the sampler: about how well `n` broods fix their mean, with a little help from its prior. */
real error_of_mean(data int n, data int errors, vector phi, real sigma) {
  real broods_worth = n;
  if (errors == 1) {
    broods_worth = (n - 1) * square(1 - phi[1]) + 1 - square(phi[1]);
  }
  return inv_sqrt(broods_worth / square(sigma) + 1);
}
