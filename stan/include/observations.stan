/** Spawner counts are lognormal about the true spawners. */
real spawner_counts_lpdf(data vector log_count, vector log_S, vector count_sd) {
  return std_normal_lpdf((log_count - log_S) ./ count_sd) - sum(log(count_sd));
}

/** A count of zero says only that the count fell under the detection limit. */
real below_detection_lpdf(data real log_limit, real log_S, real count_sd) {
  return normal_lcdf(log_limit | log_S, count_sd);
}

/** Hatchery fish in each year's sample of spawners are binomial. Constants are left out. */
real origin_samples_lpdf(data vector n_hatchery, data vector n_wild, vector p_HOS) {
  return dot_product(n_hatchery, log(p_HOS)) + dot_product(n_wild, log1m(p_HOS));
}

/**
 * The fish aged in each year are multinomial. Constants are left out.
 *
 * @param log_fish the fish that are sampled, by year within age
 * @param log_total their sum in each year
 */
real age_samples_lpdf(data vector aged, vector log_fish, data vector sample_size, vector log_total) {
  return dot_product(aged, log_fish) - dot_product(sample_size, log_total);
}

/**
 * The same as a Dirichlet-multinomial. A year with no sample adds nothing.
 *
 * @param precision the most fish that a sample can be worth
 */
real overdispersed_age_samples_lpdf(data vector aged, vector log_share, data vector sample_size, real precision) {
  vector[rows(aged)] expected = precision * exp(log_share);
  return rows(sample_size) * lgamma(precision) - sum(lgamma(precision + sample_size))
         + sum(lgamma(expected + aged) - lgamma(expected));
}

/** Repeat spawners among each year's aged fish are binomial. */
real repeat_samples_lpdf(data vector n_repeats, data vector n_maidens, vector log_odds) {
  return dot_product(n_repeats, log_odds) - dot_product(n_repeats + n_maidens, log1p_exp(log_odds));
}

/**
 * Each brood divides among ages by a Dirichlet, written here as a density of the log returns at each age.
 * A brood's ages that are still at sea merge into one class, whose weight is the sum of theirs.
 *
 * @param weight each (group, age)'s mean share, times `precision`
 * @param cell_weight each return's place in `weight`; one past the last if its brood came before the series
 * @param broods_seen by (group, age), the broods whose return at that age is in the series
 */
real brood_ages_lpdf(vector log_N, vector log_at_sea, vector log_R, real precision, vector weight,
                     vector weight_at_sea, data array[] int cell_weight, data vector broods_seen) {
  return dot_product(append_row(weight, 0)[cell_weight], log_N) + dot_product(weight_at_sea, log_at_sea)
         - precision * sum(log_R) + rows(log_R) * lgamma(precision)
         - dot_product(broods_seen, lgamma(weight)) - sum(lgamma(weight_at_sea));
}
