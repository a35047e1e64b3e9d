/**
 * Add the log density of the process errors of successive broods.
 *
 * @param errors 1 for AR(1), 2 for MA(1), 3 for independent
 * @param phi empty for independent errors
 * @param z_first_shock the standardised shock before the series; empty but for MA(1)
 */
void process_errors_lp(vector w, data int errors, vector phi, real sigma, vector z_first_shock) {
  int n_broods = rows(w);
  if (errors == 1) {
    target += normal_lpdf(w[1] | 0, sigma / sqrt(1 - square(phi[1])));
    target += normal_lpdf(w[2 : n_broods] | phi[1] * w[1 : n_broods - 1], sigma);
  } else if (errors == 2) {
    vector[n_broods] shock;
    shock[1] = w[1] - phi[1] * sigma * z_first_shock[1];
    for (b in 2 : n_broods) {
      shock[b] = w[b] - phi[1] * shock[b - 1];
    }
    z_first_shock ~ std_normal();
    target += normal_lpdf(shock | 0, sigma);
  } else {
    target += normal_lpdf(w | 0, sigma);
  }
}
