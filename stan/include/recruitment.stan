/**
 * Log of the factor by which crowding divides density-independent production.
 *
 * @param curve 1 for Ricker, 2 for Beverton-Holt, 3 for no density dependence
 * @param density beta times spawners
 */
vector log_crowding(data int curve, vector density) {
  if (curve == 1) {
    return density;
  } else if (curve == 2) {
    return log1p(density);
  }
  return 0 * density;
}

/** Log spawners as they count toward recruitment, where a hatchery fish is worth `success` wild ones. */
vector log_effective(vector log_S, data array[] int mixed_year, vector p_HOS, data real success) {
  vector[rows(log_S)] effective = log_S;
  if (success != 1 && size(mixed_year) > 0) {
    effective[mixed_year] = log_S[mixed_year] + log1p((success - 1) * p_HOS);
  }
  return effective;
}
