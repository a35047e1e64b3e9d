/**
 * Log of the factor by which crowding divides production. Each curve is one branch here, and one entry in
 * workflow/broodline/dynamics/recruitment.py, which gives it its number.
 *
 * @param density beta times spawners
 */
vector log_crowding(data int curve, vector density) {
  if (curve == 1) {         // Ricker: R = alpha S exp(-beta S)
                            // Larkin: the same, with the density of `log_crowders`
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

/** Log of beta times the capacity: the density at which crowding just cancels a positive `log_growth`. */
real log_density_at_capacity(data int curve, real log_growth) {
  if (curve == 1) {
    return log(log_growth);
  } else if (curve == 2) {
    return log_growth + log1m_exp(-log_growth);
  } else if (curve != 4) {
    reject("Curve number ", curve, " has no capacity");
  }
  return log_growth + log1m_exp(-20 * log_growth) / 20;
}

/**
 * The spawner-recruit curve for a productivity of 1. Add log alpha for the expected log recruits.
 *
 * @param log_density log of beta times the spawners that crowd each brood, over its habitat area
 */
vector log_curve(data int curve, vector log_spawners, vector log_density) {
  return log_spawners - log_crowding(curve, exp(log_density));
}

/** Rows of shares that each sum to 1, from the log ratio of each lag's share to that of the brood's own year. */
matrix lag_shares_of(vector lag_ratio, data int n_pops, data int n_lags) {
  matrix[n_pops, n_lags + 1] odds = to_matrix(append_row(rep_vector(1, n_pops), exp(lag_ratio)), n_pops, n_lags + 1);
  return odds ./ (odds * rep_matrix(1, n_lags + 1, n_lags + 1));
}

/**
 * Larkin's b0 S[t] + b1 S[t - 1] + b2 S[t - 2] + b3 S[t - 3] is beta times a weighted mean of those spawners.
 * This is the log of that mean.
 *
 * @param log_spawners those of the broods, and then those of years that have no brood in the model
 * @param lagged for each lag from 0, the place of each brood's spawners in `log_spawners`
 * @param shares for each brood, its b's over their sum
 */
vector log_crowders(vector log_spawners, data array[] int lagged, matrix shares) {
  return log((to_matrix(exp(log_spawners)[lagged], rows(shares), cols(shares)) .* shares)
             * rep_vector(1, cols(shares)));
}

/** Log spawners as they count toward recruitment, where a hatchery fish is worth `success` wild ones. */
vector log_effective(vector log_S, data array[] int mixed_year, vector p_HOS, data real success) {
  vector[rows(log_S)] effective = log_S;
  if (success != 1 && size(mixed_year) > 0) {
    effective[mixed_year] = log_S[mixed_year] + log1p((success - 1) * p_HOS);
  }
  return effective;
}
