/**
 * The mean age shares of each group of broods: its population's, moved by any shift of its brood year.
 *
 * @param shift by (brood year, age), on the log scale; with no rows, the groups are the populations
 */
matrix group_shares(matrix mean_shares, matrix shift, data array[] int group_pop, data array[] int group_shift) {
  if (rows(shift) == 0) {
    return mean_shares;
  }
  matrix[size(group_pop), cols(shift)] odds = mean_shares[group_pop] .* exp(shift)[group_shift];
  return odds .* rep_matrix(inv(odds * rep_vector(1, cols(shift))), cols(shift));  // diag_pre_multiply is quadratic in stanli
}
