// From the sampler's z parameters to each year's fish. The steps marked "Model" are the model's own equations of
// hatchery fish, harvest, broodstock and returns, solved backwards: to change one is to change the answers.
// Those marked "Sampler" only centre and scale the z parameters.
//
// The sampler moves in what the data bear on most directly: each calendar year's true spawners and age ratios.
// The run and each brood's recruits follow from those. `log_jacobian` gains the Jacobian of every step, but for
// constants, so that the densities in states_model.stan hold as they are written.
// The program gives `log_jacobian`, `share_shift`, and by population `mean_shares`, `obs_sd` and `logit_kelt`.
vector[n_mixed] p_HOS = inv_logit(hatchery_centre + hatchery_scale .* z_hatchery);
vector[n_open] log_at_sea = at_sea_centre + 0.5 * z_at_sea;
vector[n_indices] log_q = rough_log_q + q_shift;
vector[n_latent] logit_harvest;
vector[n_years] log_S = log_count + fixed_scale .* z_spawners;
vector[n_years] log_total;  // the natural-origin run
vector[n_cells] log_N;      // its maiden fish by age, before harvest
vector[n_broods] log_R;
vector[by_class * n_cells] log_sampled_share;
vector[has_repeats * n_years] log_repeats;
vector[has_repeats * n_years] log_repeat_odds;  // among the fish that are aged
vector[has_repeats * (n_years - n_pops)] logit_yearly_kelt;
vector[n_catches] log_true_catch;
vector[n_runs] log_true_run;
{
  vector[n_years] log_wild;
  vector[n_years] harvested = harvest_rate;
  vector[n_years] taken;
  vector[n_cells] ratio = rep_vector(0, n_cells);  // log odds of each age, among maidens that escaped
  vector[n_years] log_ratios = rep_vector(0, n_years);  // of each year's sum of those

  // Sampler: spawners are drawn about their count, on the scale of its error.
  if (fit_sigma_obs) {
    vector[n_pops] scale = obs_sd .* inv_sqrt(1 + dynamics_precision * square(obs_sd));
    log_S += by_sigma .* z_spawners .* scale[year_pop];
    log_jacobian += dot_product(counts_of, log(scale));
  }
  if (n_indices > 0) {
    log_S -= index_weight * q_shift;
  }
  // Model: wild spawners = spawners * (1 - hatchery share)
  log_wild = log_S;
  if (n_mixed > 0) {
    log_wild[mixed_year] = log_S[mixed_year] + log1m(p_HOS);
    log_jacobian += sum(log(p_HOS)) + sum(log1m(p_HOS));
  }

  if (has_ages) {
    // Sampler: the log share of a rare age has a long left tail, the longer the fewer fish are expected.
    // Stretching that side leaves z_ratio near normal whatever the mean shares are.
    vector[n_ratios] bend = sqrt(2 + square(z_ratio));
    vector[n_ratios] scale = ratio_scale;
    vector[n_ratios] effective = ratio_aged;
    vector[n_ratios] stretch;
    vector[n_ratios] weight;  // about that of each ratio's age in its brood's Dirichlet
    if (n_pops > 1) {
      // A population may have no samples of its own, so its ratios move with the shares that it borrows.
      ratio = borrowed .* (to_vector(log(mean_shares ./ rough_shares))[cell_own] + to_vector(share_shift)[cell_shift]);
      // Many jacks mean a strong brood or an early one. A shift carries every population from one to the other.
      if (n_open > 0) {
        log_at_sea += (at_sea_slope .* share_shift[group_shift[open_group]]) * each_age;
      }
      weight = (exp(log_age_precision[1]) * to_vector(mean_shares))[cell_own[ratio_cell]];
    } else {
      weight = (exp(log_age_precision[1])
                * to_vector(group_shares(mean_shares, share_shift, group_pop, group_shift)))[ratio_weight];
    }
    if (overdispersed_ages) {
      vector[n_years] worth = (1 + exp(log_sample_precision[1])) ./ (sample_size + 1 + exp(log_sample_precision[1]));
      scale = ratio_scale .* sqrt((sample_size + 20) ./ (worth .* sample_size + 20))[ratio_year];
      effective = ratio_aged .* worth[ratio_year];
    }
    if (n_pops > 1) {  // where few fish were aged, the ratios narrow as the age precision grows
      scale .*= exp((3.4 - log_age_precision[1]) * (7 ./ (sample_size + 20)))[ratio_year];
    }
    stretch = 0.7 ./ (effective + weight);
    ratio += append_row(ratio_centre + scale .* z_ratio + stretch .* (z_ratio - bend), 0)[cell_ratio];
    log_ratios = log(to_matrix(exp(ratio), n_years, n_ages) * each_age);
    log_jacobian += sum(log(scale + stretch .* (1 - z_ratio ./ bend)));
  }

  // Model: a shared fishery takes each population at the year's one rate times its vulnerability.
  // Sampler: here and below, an estimated rate is drawn about `harvest_centre`, moved by the year's fish.
  if (shared_fishery && n_latent > 0) {
    vector[n_fished] escaped = to_matrix(exp(log_wild) + broodstock, n_fished, n_pops) * (vulnerability .* pop_unit);
    logit_harvest = harvest_centre + harvest_slope .* log(escaped[latent_year]) + harvest_scale .* z_harvest;
    harvested[latent_year] = inv_logit(logit_harvest);
    harvested = to_vector(harvested[1 : n_fished] * vulnerability');
  }

  // Model: run = (wild spawners + broodstock) / (1 - harvest rate) + catch
  if (by_class) {
    vector[n_cells] log_share = ratio - log_ratios[cell_year];
    #include states_by_class.stan
  } else {
    if (has_removals) {
      log_total = log((exp(log_wild) + broodstock) ./ (1 - harvest_rate) + caught);
      log_jacobian += sum(log_wild) - sum(log_total);
    } else {
      log_total = log_wild - log1m(harvest_rate);
    }
    if (shared_fishery) {
      log_total -= log1m(harvested);
      taken = harvested .* exp(log_total);
    } else if (n_latent > 0) {
      logit_harvest = harvest_centre + harvest_slope .* log_total[latent_year] + harvest_scale .* z_harvest;
      harvested[latent_year] = inv_logit(logit_harvest);
      log_total[latent_year] = log_total[latent_year] + log1p_exp(logit_harvest);
      taken = harvested .* exp(log_total);
    }
    log_N = ratio + (log_total - log_ratios)[cell_year];
  }
  // Model: the true catch, and the true run with its hatchery fish, for the years in which one is reported.
  if (n_catches > 0 && shared_fishery) {
    log_true_catch = log((to_matrix(taken, n_fished, n_pops) * pop_unit)[catch_year]);
  } else if (n_catches > 0) {
    log_true_catch = log(taken[catch_year]);
  }
  if (n_runs > 0) {
    log_true_run = (log_total + log_S - log_wild)[run_year];
  }

  // Model: a brood's recruits are its returns at every age, and its fish still at sea.
  if (has_ages) {
    log_R = log(to_matrix(append_row(exp(log_N), 0)[brood_cell], n_broods, n_ages) * each_age
                + append_row(exp(log_at_sea), 0)[brood_open]);
  } else {
    log_R = log_N[brood_cell];
  }
}
