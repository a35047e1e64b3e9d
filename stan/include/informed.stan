/** The SD of a normal effect, once an observation of that precision is allowed for. */
vector informed_sd(real sigma, vector precision) {
  return inv_sqrt(inv_square(sigma) + precision);
}

/** Its centre. Drawn about that, an effect samples well whether the prior or the data say more. */
vector informed_mean(vector prior_mean, vector spread, vector observed, vector precision) {
  return prior_mean + square(spread) .* precision .* (observed - prior_mean);
}

/**
 * AR(1) year effects, drawn about what the data show of them. Their mean, which the populations' productivities
 * can stand in for, is stretched to its prior's width.
 *
 * @param seen each column is a series of its own
 * @return the effects, a series at a time, and then the log Jacobian of the map from z
 */
vector informed_years(vector z, matrix seen, matrix precision, real sigma, real rho) {
  int n = rows(seen);
  matrix[n, cols(seen)] spread = inv_sqrt(inv_square(sigma) + precision);
  matrix[n, cols(seen)] centre = square(spread) .* precision .* seen;
  matrix[n, cols(seen)] noise = spread .* to_matrix(z, n, cols(seen));
  row_vector[n] each = rep_row_vector(1, n);
  row_vector[cols(seen)] stretch
      = sigma * n * inv_sqrt((1 + (n - 1) * square(1 - rho) - square(rho)) * (each * square(spread)));
  return append_row(to_vector(centre + noise + each' * (((stretch - 1) .* (each * noise) - each * centre) / n)),
                    sum(log(spread)) + sum(log(stretch)));
}
