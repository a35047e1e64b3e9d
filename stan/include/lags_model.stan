// Larkin's shares are Dirichlet, and the spawners of years outside the series are lognormal.
if (n_lags > 0) {
  target += sum(log(lag_shares) * prior_lag_shares);  // with the Jacobian of their log ratios
  target += std_normal_lpdf(z_outside);
}
