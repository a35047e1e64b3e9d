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
