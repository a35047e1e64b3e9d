/**
 * The covariates, with each unmeasured year at its estimate: see gaps_data.stan.
 *
 * @param u the gap that each unknown cell rests on
 */
matrix with_gaps(data matrix X, vector u, data matrix terms, data array[] int design_cell) {
  vector[rows(u)] shift = col(terms, 1) + (col(terms, 2) + col(terms, 3) .* u) .* u;
  return X + to_matrix(append_row(shift, 0)[design_cell], rows(X), cols(X));
}
