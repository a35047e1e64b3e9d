/**
 * Log of the factor by which crowding divides production. Each curve is one branch here, and one entry in
 * workflow/broodline/dynamics/recruitment.py, which gives it its number.
 *
 * @param density beta times spawners
 */
vector log_crowding(data int curve, vector density) {
  if (curve == 1) {         // Ricker: R = alpha S exp(-beta S)
    return density;
  } else if (curve == 2) {  // Beverton-Holt: R = alpha S / (1 + beta S)
    return log1p(density);
  } else if (curve == 4) {  // hockey stick: R = alpha min(S, 1 / beta), with its corner rounded
    return log1p_exp(20 * log(density)) / 20;
  } else if (curve != 3) {
    reject("There is no curve number ", curve);
  }
  return 0 * density;       // exponential: R = alpha S
}

/**
 * The spawner-recruit curve for a productivity of 1. Add log alpha for the expected log recruits.
 *
 * @param log_crowding_rate log of beta, over each brood's habitat area
 */
vector log_curve(data int curve, vector log_spawners, vector log_crowding_rate) {
  return log_spawners - log_crowding(curve, exp(log_crowding_rate + log_spawners));
}

/** Log spawners as they count toward recruitment, where a hatchery fish is worth `success` wild ones. */
vector log_effective(vector log_S, data array[] int mixed_year, vector p_HOS, data real success) {
  vector[rows(log_S)] effective = log_S;
  if (success != 1 && size(mixed_year) > 0) {
    effective[mixed_year] = log_S[mixed_year] + log1p((success - 1) * p_HOS);
  }
  return effective;
}
