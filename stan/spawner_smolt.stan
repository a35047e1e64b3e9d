// Spawner-smolt model of several populations: see docs/spawner-smolt.md.
//
// As in spawner_recruit.stan the sampler moves in what is observed: each row's (population and
// year's) spawners and age ratios, and its smolts where they were counted. Marine survival and age
// at return follow from those, so there is no recursion over years. A cell is a row and an age,
// numbered row fastest. A state is a row's spawners, or n_rows further on its smolts.
functions {
  #include informed.stan
  #include priors.stan
  #include recruitment.stan
  #include ar1.stan

  /** The change in log eggs with log spawners. */
  vector production_elasticity(data int curve, vector density) {
    if (curve == 1) {
      return 1 - density;
    } else if (curve == 2) {
      return inv(1 + density);
    }
    return rep_vector(1, rows(density));
  }

  /** About where the sampler is when a log egg limit lies `above` its floor. One under it is taken as just over. */
  vector place_of_Emax(vector above, data vector floor_width) {
    vector[rows(above)] room = (0.1 * log1p_exp(10 * above) + 0.02) / 4;
    return floor_width .* above + (1 - floor_width) .* (room + log1m_exp(-room) + 1);
  }

  /**
   * The log of an SD that may well be near zero. The sampler moves in its log while it is small, and in the SD
   * itself once it passes `knee`: on the log scale a large SD would throw its effects about, and force short steps.
   */
  vector log_eased_sd(vector z, data real knee) {
    return log(knee * log1p_exp(z));
  }

  /** The log Jacobian of `log_eased_sd`. */
  real log_eased_slope(vector z) {
    return sum(log_inv_logit(z) - log(log1p_exp(z)));
  }

  /** Where log Ricker production is `drop` under its peak, in log density, by Newton's method. */
  vector ricker_crossing(vector drop, vector start) {
    vector[rows(drop)] x = start;
    for (step in 1 : 5) {
      vector[rows(drop)] slope = expm1(x);
      x -= (slope - x - drop) ./ slope;
    }
    return x;
  }
}
data {
  int<lower=1> n_rows;
  int<lower=1> n_pops;
  int<lower=2> n_years;
  int<lower=1> n_ages;
  array[n_rows] int<lower=1, upper=n_pops> pop;
  array[n_rows] int<lower=1, upper=n_years> year;
  int<lower=1, upper=3> curve;
  int<lower=0> n_covariates;
  matrix[n_years, n_covariates] X_EM;  // by brood year
  matrix[n_years, n_covariates] X_MS;  // by outmigration year
  vector[n_rows] log_area;

  // Departures of the published program from the paper's equations; all zero otherwise.
  int<lower=0, upper=1> centre_years;
  int<lower=0, upper=1> density_of_state;
  int<lower=0, upper=1> spare_youngest;
  real<lower=0> take_sd;

  // Counts. The SDs are the known ones, the unknown ones, then one that stands for no count.
  vector[2 * n_rows] log_count;  // where there is none, a place to start from
  int<lower=0> n_counts;
  array[n_counts] int counted_state;
  int<lower=0> n_zeros;
  array[n_zeros] int zero_state;  // log_count is the detection limit
  int<lower=0> n_known;
  int<lower=0> n_unknown;
  vector[n_known] log_known_sd;
  array[n_known + n_unknown] int<lower=1, upper=2> sd_stage;  // spawners, smolts
  array[2 * n_rows] int state_sd;
  array[2 * n_rows] int state_scale;  // as state_sd, but a zero says little about where the state is

  vector<lower=0>[n_rows * n_ages] n_aged;
  array[n_rows * n_ages] int cell_ratio;  // one cell a row points past the last ratio
  vector[n_rows * (n_ages - 1)] ratio_centre;
  vector[n_rows * (n_ages - 1)] ratio_scale;
  int<lower=0> n_mixed;
  array[n_mixed] int mixed_row;
  vector<lower=0>[n_mixed] n_hatchery;
  vector<lower=0>[n_mixed] n_wild;
  vector<lower=0, upper=1>[n_rows] harvest_rate;
  int<lower=0> n_takes;
  array[n_takes] int take_row;
  vector[n_takes] log_take;
  vector<lower=0>[n_rows] added;  // spawners moved here, which lay eggs but are in no count

  // Traps that also count populations upstream. A short list of members is padded with n_rows + 1.
  int<lower=0> n_pooled;
  int<lower=1> n_members;
  array[n_pooled] int pooled_state;
  array[n_pooled * n_members] int member_row;

  vector<lower=0>[n_ages] n_females;
  vector[n_ages] mean_eggs;
  vector<lower=0>[n_ages] squares_eggs;  // about that mean

  // Smolts of rows whose parents are not in the data, then of those that are: counted, and not.
  int<lower=0> n_first;
  int<lower=0> n_trapped;
  int<lower=0, upper=n_trapped> n_peaked;  // the last of them, where a Ricker curve's peak matters
  int<lower=0> n_untrapped;
  array[n_first] int first_row;
  array[n_trapped] int trapped_row;
  array[n_trapped] int trapped_parent;
  array[n_untrapped] int untrapped_parent;
  array[n_rows] int smolt_order;
  vector[n_first] first_mean;
  real<lower=0> initial_sd;

  // Cohorts of smolts from which some adults have returned. Their ages at sea follow the cells.
  int<lower=1> n_cohorts;
  int<lower=0> n_at_sea;
  array[n_cohorts] int cohort_row;
  array[n_cohorts * n_ages] int cohort_cell;
  array[n_at_sea] int at_sea_row;
  array[n_at_sea] int at_sea_age;

  // Rows with returns from before the data: a lognormal total, split by a Dirichlet.
  int<lower=1> n_early;
  array[n_early] int early_row;
  array[n_early * n_ages] int early_cell;
  matrix<lower=0, upper=1>[n_early, n_ages] is_early;
  matrix<lower=0>[n_early, n_ages] early_weight;
  vector[n_early] early_mean;
  int<lower=0> n_dropped;  // rows in which the published program throws part of that total away
  array[n_dropped] int dropped_index;
  vector<lower=0>[n_dropped] dropped_weight;

  vector[2] prior_mu_E;
  vector[3] prior_sigma_E;
  vector[2] prior_Emax;
  vector[2] prior_gamma;
  int<lower=0, upper=1> uniform_survival;  // as published, in place of the next two
  vector[2] prior_logit_mu_EM;
  vector[2] prior_logit_mu_MS;
  array[7] vector[3] prior_sigma;  // Emax, pop_EM, year_EM, EM, year_MS, MS, then pop_p
  vector[3] prior_sigma_p;
  array[2] vector[3] prior_mu_tau;
  array[2] vector[3] prior_sigma_tau;

  // Rough values, which scale the sampler and not the model.
  real rough_EM;
  real rough_MS;
  vector[n_pops] Emax_floor;
  vector<lower=0, upper=1>[n_pops] floor_width;  // 1 where no count sets a floor
  vector[n_ages] rough_shares;
  vector<lower=0>[n_pops] pop_traps;    // the broods whose smolts were counted
  vector<lower=0>[n_years] year_traps;
  int<lower=0> n_walled;  // uncounted spawners that join moved fish, and then crowd a counted Ricker brood
  array[n_walled] int walled_row;
}
transformed data {
  int n_cells = n_rows * n_ages;
  int n_alr = max(n_ages - 1, 1);
  int crowded = curve < 3;
  int n_sloped = n_trapped - n_peaked;
  array[n_sloped] int sloped_row = head(trapped_row, n_sloped);
  array[n_sloped] int sloped_parent = head(trapped_parent, n_sloped);
  array[n_peaked] int peaked_row = tail(trapped_row, n_peaked);
  array[n_peaked] int peaked_parent = tail(trapped_parent, n_peaked);
  array[n_known] int known_stage = head(sd_stage, n_known);
  array[n_unknown] int unknown_stage = tail(sd_stage, n_unknown);
  int any_added = max(added) > 0;
  vector[n_sloped] unstocked;
  for (k in 1 : n_sloped) {
    unstocked[k] = added[sloped_parent[k]] == 0;
  }
  real n_traps = fmax(sum(pop_traps), 1);
  vector[n_rows] uncounted;  // spawners that no count bears on, whether their own or their smolts'
  for (i in 1 : n_rows) {
    uncounted[i] = state_scale[i] > n_known + n_unknown;
  }
  uncounted[trapped_parent] = rep_vector(0, n_trapped);
  vector[n_walled] wall = log1p(added[walled_row] ./ exp(log_count[walled_row]));
  vector[n_ages] each_age = rep_vector(1, n_ages);
  vector[n_ages] eligible = each_age;
  if (spare_youngest) {
    eligible[1] = 0;
  }
  array[n_cells] int cell_row;
  vector[n_cells] cell_eligible;
  for (a in 1 : n_ages) {
    for (i in 1 : n_rows) {
      cell_row[(a - 1) * n_rows + i] = i;
      cell_eligible[(a - 1) * n_rows + i] = eligible[a];
    }
  }
  array[n_rows] int row_mixed = rep_array(n_mixed + 1, n_rows);
  for (k in 1 : n_mixed) {
    row_mixed[mixed_row[k]] = k;
  }
  array[n_rows] int row_take = rep_array(n_takes + 1, n_rows);
  for (k in 1 : n_takes) {
    row_take[take_row[k]] = k;
  }
  array[n_early] int early_dropped = rep_array(n_dropped + 1, n_early);
  for (k in 1 : n_dropped) {
    early_dropped[dropped_index[k]] = k;
  }
  vector[n_early] early_total_weight = early_weight * each_age;
  vector[n_mixed] hatchery_centre = log((n_hatchery + 0.7) ./ (n_wild + 0.7));
  vector[n_mixed] hatchery_scale = sqrt(1 ./ (n_hatchery + 0.7) + 1 ./ (n_wild + 0.7));
  vector[n_ages] egg_spread = sqrt((squares_eggs + square(0.25 * mean_eggs)) ./ (n_females + 1));
}
parameters {
  // Offsets and multipliers are rough posterior means and SDs: they only shorten the warm-up.
  vector[n_ages] z_mu_E;
  vector[n_ages] z_sigma_E;
  vector<offset=mean(Emax_floor)>[crowded] mean_log_Emax;
  vector<offset=0.5, multiplier=0.3>[crowded] log_sigma_Emax;
  vector[crowded * n_pops] z_Emax;
  vector<multiplier=0.2>[n_covariates] gamma;

  real<offset=rough_EM, multiplier=0.3> seen_EM;  // the mean logit survival of the broods that were counted
  vector<offset=2, multiplier=1.5>[2] z_spread_EM;  // among populations, and among years
  real<offset=-0.3, multiplier=0.25> log_sigma_EM;
  real<lower=-1, upper=1> rho_EM;
  vector[n_pops] z_pop_EM;
  vector[n_years] z_year_EM;
  vector[n_first] z_first;
  vector[n_trapped] z_trapped;
  vector[n_untrapped] z_untrapped;

  real<offset=rough_MS, multiplier=0.5> level_MS;
  real<offset=-0.3, multiplier=0.25> log_sigma_year_MS;
  real<offset=-0.5, multiplier=0.12> log_sigma_MS;
  real<lower=-1, upper=1> rho_MS;
  vector<offset=rough_MS, multiplier=0.25>[n_years] year_MS;

  vector<multiplier=0.15>[n_ages - 1] share_ratio;
  vector<offset=2, multiplier=1.5>[n_alr] z_sigma_pop_p;
  vector<multiplier=0.1>[n_alr] log_sigma_p;
  cholesky_factor_corr[n_alr] L_pop_p;
  cholesky_factor_corr[n_alr] L_p;
  matrix[n_pops, n_alr] z_pop_p;

  vector<offset=-2.2, multiplier=0.15>[2] log_mu_tau;
  vector<multiplier=0.1>[2] log_sigma_tau;
  vector[n_unknown] z_tau;

  vector[n_rows] z_spawners;
  vector[n_rows * (n_ages - 1)] z_ratio;
  vector[n_mixed] z_hatchery;
  vector[(take_sd > 0) * n_takes] z_take;
  vector[n_at_sea] z_at_sea;
  vector<multiplier=2>[n_dropped] logit_kept;
}
transformed parameters {
  vector[n_ages] mu_E = mean_eggs .* exp(z_mu_E .* egg_spread ./ mean_eggs ./ sqrt(n_females + 1));
  vector[n_ages] sigma_E = egg_spread .* exp(z_sigma_E ./ sqrt(2 * n_females + 2));
  vector[crowded * n_pops] log_Emax;
  vector[n_alr] log_sigma_pop_p = log_eased_sd(z_sigma_pop_p, 0.08);

  // The smolt counts fix their own mean survival, and narrow the effects of their populations and years.
  vector[2] log_spread_EM = log_eased_sd(z_spread_EM, 0.15);
  real log_sigma_pop_EM = log_spread_EM[1];
  real log_sigma_year_EM = log_spread_EM[2] + 0.5 * log1m(square(rho_EM));
  vector[n_pops] pop_spread = informed_sd(exp(log_sigma_pop_EM), 0.5 * pop_traps);
  vector[n_pops] pop_EM = pop_spread .* z_pop_EM;
  vector[n_years] year_share = informed_sd(exp(log_sigma_year_EM), 0.5 * year_traps) / exp(log_sigma_year_EM);
  vector[n_years] year_EM = ar1_series(year_share .* z_year_EM, rho_EM, exp(log_sigma_year_EM));
  real level_EM = seen_EM - (dot_product(pop_traps, pop_EM) + dot_product(year_traps, year_EM)) / n_traps;
  real logit_mu_EM = level_EM + centre_years * mean(year_EM);

  real logit_mu_MS = centre_years ? mean(year_MS) : level_MS;
  vector[n_ages] mu_p = softmax(log(rough_shares) + append_row(share_ratio, 0));
  matrix[n_pops, n_alr] pop_p = z_pop_p * diag_pre_multiply(exp(log_sigma_pop_p), L_pop_p)';
  vector[n_unknown] log_unknown_sd;
  vector[n_mixed] p_HOS = inv_logit(hatchery_centre + hatchery_scale .* z_hatchery);
  vector[n_rows] log_wild_share = append_row(log1m(p_HOS), 0)[row_mixed];
  vector[n_rows] log_S;
  vector[n_rows] log_M;
  vector[n_cells] log_q;
  vector[n_cells] log_N;  // wild returns, before harvest and broodstock
  vector[n_at_sea] log_at_sea;
  vector[n_trapped + n_untrapped] error_EM;
  real log_jacobian = log_eased_slope(z_spread_EM) + log_eased_slope(z_sigma_pop_p)
                      + sum(log(pop_spread)) + sum(log(year_share));
  year_EM += level_EM;
  {
    log_unknown_sd = log_mu_tau[unknown_stage] + exp(log_sigma_tau)[unknown_stage] .* z_tau;

    // A state is its count times its error, but where the error is wide the dynamics set the scale.
    vector[n_known + n_unknown + 1] scales
      = append_row(inv_sqrt(exp(-2 * log_known_sd) + 3), append_row(inv_sqrt(exp(-2 * log_unknown_sd) + 3), 0.6));
    vector[2 * n_rows] scale = scales[state_scale];
    vector[n_rows] smolt_scale = tail(scale, n_rows);
    vector[n_rows] smolt_count = tail(log_count, n_rows);
    vector[n_rows] spawner_scale = head(scale, n_rows);
    // With no count of all the spawners, it is the wild ones that their cohorts pin down.
    vector[n_rows] spawner_centre = head(log_count, n_rows) - uncounted .* log_wild_share;
    vector[n_rows] z_placed = z_spawners;
    if (n_walled > 0) {  // these matter little until they outnumber the moved fish, and then steeply
      vector[n_walled] over = spawner_scale[walled_row] .* z_spawners[walled_row] - wall;
      z_placed[walled_row] = z_spawners[walled_row] - 0.75 * log1p_exp(over) ./ spawner_scale[walled_row];
      log_jacobian += sum(log1m(0.75 * inv_logit(over)));
    }

    vector[n_cells] ratio = append_row(ratio_centre + ratio_scale .* z_ratio, 0)[cell_ratio];
    matrix[n_rows, n_ages] odds = to_matrix(exp(ratio), n_rows, n_ages);
    vector[n_rows] all_odds = odds * each_age;
    log_q = ratio - log(all_odds)[cell_row];
    vector[n_rows] log_fecundity = log((odds * (0.5 * mu_E)) ./ all_odds);
    vector[n_rows] log_crowding_rate = rep_vector(0, n_rows);  // per spawner
    if (crowded) {  // a Ricker curve peaks at the egg limit Emax, and a Beverton-Holt tends to it
      // As their SD nears zero the egg limits must close on their mean, so they are drawn in toward it.
      real apart = tanh(exp(log_sigma_Emax[1]) / 0.8);
      vector[n_pops] at_mean = place_of_Emax(mean_log_Emax[1] - Emax_floor, floor_width);
      vector[n_pops] place = at_mean + apart * (z_Emax - at_mean);
      // Emax cannot be much under a count of smolts, so the way down to that count is stretched.
      // The way up is a long, thin tail, and is shortened.
      log_Emax = Emax_floor + floor_width .* place + (1 - floor_width) .* (4 * log1p_exp(place - 1));
      log_jacobian += n_pops * log(apart) + sum(log(floor_width + (1 - floor_width) .* (4 * inv_logit(place - 1))));
      log_crowding_rate = log_fecundity - log_Emax[pop] - log_area - (curve == 1);
    }

    // A smolt count and its parents' count pin down survival between them, and survival cannot pass
    // one. So the loss, -log(survival), is drawn first: what the two counts imply, bent to stay above
    // zero. The parents are then placed between the two counts, by Gauss-Newton steps.
    vector[n_trapped] loss;
    if (n_sloped > 0) {
      vector[n_sloped] start = spawner_centre[sloped_parent];
      vector[n_sloped] rate = log_crowding_rate[sloped_parent];
      vector[n_sloped] spawner_var = unstocked .* square(spawner_scale[sloped_parent]);
      if (any_added) {  // where fish were added the parents are placed first, and the steps leave them be
        start = log(exp(start + (1 - unstocked) .* spawner_scale[sloped_parent] .* z_placed[sloped_parent])
                    + added[sloped_parent]);
      }
      vector[n_sloped] smolt_var = square(smolt_scale[sloped_row]);
      vector[n_sloped] surplus = start + log_fecundity[sloped_parent] - smolt_count[sloped_row];
      vector[n_sloped] shift = rep_vector(0, n_sloped);
      vector[n_sloped] total_var;
      vector[n_sloped] lost;
      for (pass in 1 : 4) {
        vector[n_sloped] density = exp(start + shift + rate);
        vector[n_sloped] slope = production_elasticity(curve, density);
        vector[n_sloped] gap = surplus + (1 - slope) .* shift - log_crowding(curve, density);
        total_var = square(slope) .* spawner_var + smolt_var;
        if (pass < 3) {  // first find the part of the curve that the counts point to
          lost = 0.5 * (gap + sqrt(square(gap) + 0.1 * total_var));
        } else if (pass == 3) {
          vector[n_sloped] bend = sqrt(total_var);
          vector[n_sloped] implied = log1p_exp(gap ./ bend) - 1 - head(z_trapped, n_sloped);
          lost = bend .* log1p_exp(implied);
          log_jacobian += sum(log(bend) + log_inv_logit(implied));
        }
        shift = fmin(slope .* spawner_var .* (lost - gap) ./ total_var, 5);
      }
      loss[1 : n_sloped] = lost;
      spawner_centre[sloped_parent] = spawner_centre[sloped_parent] + shift;
      spawner_scale[sloped_parent] = spawner_scale[sloped_parent] .* sqrt(smolt_var ./ total_var);
    }
    log_S = spawner_centre + spawner_scale .* z_placed;

    // Those steps fail near a Ricker curve's peak, if the parents' count is loose and the smolts' is
    // not. There the smolts are drawn first, under the peak, and then parents that lay enough eggs.
    if (n_peaked > 0) {
      vector[n_peaked] bend = smolt_scale[peaked_row];
      vector[n_peaked] gap = log_Emax[pop[peaked_parent]] + log_area[peaked_parent] - smolt_count[peaked_row];
      vector[n_peaked] implied = log1p_exp(gap ./ bend) - 1 - tail(z_trapped, n_peaked);
      vector[n_peaked] room = bend .* log1p_exp(implied);
      vector[n_peaked] fewest = ricker_crossing(room, -sqrt(2 * room) - room);
      vector[n_peaked] most = ricker_crossing(room, log1p(sqrt(2 * room) + room));
      vector[n_peaked] counted = spawner_centre[peaked_parent] + log_crowding_rate[peaked_parent];
      vector[n_peaked] looseness = spawner_scale[peaked_parent];
      vector[n_peaked] above = log1p_exp((counted - fewest) ./ looseness) + 0.3;
      vector[n_peaked] below = log1p_exp((most - counted) ./ looseness) + 0.3;
      vector[n_peaked] spread = inv_sqrt(square(above .* below ./ (above + below)) + 0.5);
      vector[n_peaked] share = inv_logit(log(above ./ below) + spread .* z_spawners[peaked_parent]);
      vector[n_peaked] log_density = fewest + (most - fewest) .* share;
      loss[(n_sloped + 1) : n_trapped] = room + log_density - expm1(log_density);
      log_S[peaked_parent] = log_density - log_crowding_rate[peaked_parent];
      spawner_scale[peaked_parent] = (most - fewest) .* share .* (1 - share) .* spread;
      log_jacobian += sum(log(bend) + log_inv_logit(implied));
    }
    log_jacobian += sum(log(spawner_scale)) + sum(log(smolt_scale[first_row]));

    vector[n_rows] log_wild = log_S + log_wild_share;
    log_N = log_q + (log_wild - log1m(harvest_rate))[cell_row];
    if (n_takes > 0) {
      vector[n_takes] logit_removed = log_take - log_wild[take_row];
      if (spare_youngest) {
        logit_removed -= log(((odds * eligible) ./ all_odds)[take_row]);
      }
      if (take_sd > 0) {  // the removal rate is then a parameter with a uniform prior
        logit_removed += take_sd * z_take;
        log_jacobian += sum(log_inv_logit(logit_removed));
      }
      vector[n_takes] log_gain = log1p_exp(logit_removed);
      log_N += cell_eligible .* append_row(log_gain, 0)[row_take[cell_row]];
      log_jacobian -= sum(log_gain);
    }

    vector[n_rows] log_parents = log_S;
    if (any_added) {
      log_parents = log(exp(log_S) + added);
    }
    vector[n_rows] log_eggs = log_parents + log_fecundity;
    if (crowded) {
      log_eggs -= log_crowding(curve, exp(log_parents + log_crowding_rate));
    }
    vector[n_years] yearly_EM = year_EM;
    vector[n_years] yearly_MS = year_MS;
    if (n_covariates > 0) {
      yearly_EM += X_EM * gamma;
      yearly_MS += X_MS * gamma;
    }
    vector[n_trapped] log_dying = log1m_exp(-loss);
    log_jacobian -= sum(log_dying);
    error_EM = append_row(-loss - log_dying - yearly_EM[year[trapped_parent]] - pop_EM[pop[trapped_parent]],
                          exp(log_sigma_EM) * z_untrapped);
    vector[n_untrapped] logit_untrapped
      = yearly_EM[year[untrapped_parent]] + pop_EM[pop[untrapped_parent]] + tail(error_EM, n_untrapped);
    log_M = append_row(smolt_count[first_row] + smolt_scale[first_row] .* z_first,
                       append_row(log_eggs[trapped_parent] - loss,
                                  log_eggs[untrapped_parent] + log_inv_logit(logit_untrapped)))[smolt_order];
    log_at_sea = log_M[at_sea_row] + log_inv_logit(yearly_MS)[year[at_sea_row]] + log(mu_p)[at_sea_age]
                 + 0.7 * z_at_sea;
  }
}
model {
  target += log_jacobian;

  // Priors. The mean age shares are uniform.
  target += normal_lpdf(mu_E | prior_mu_E[1], prior_mu_E[2]) + sum(log(mu_E));
  for (a in 1 : n_ages) {
    target += positive_prior(log(sigma_E[a]), prior_sigma_E);
  }
  if (crowded) {
    mean_log_Emax ~ normal(prior_Emax[1], prior_Emax[2]);
    target += positive_prior(log_sigma_Emax[1], prior_sigma[1]);
    target += normal_lpdf(log_Emax | mean_log_Emax[1], exp(log_sigma_Emax[1]));
  }
  gamma ~ normal(prior_gamma[1], prior_gamma[2]);
  if (uniform_survival) {
    target += logistic_lpdf(logit_mu_EM | 0, 1) + logistic_lpdf(logit_mu_MS | 0, 1);
  } else {
    target += normal_lpdf(logit_mu_EM | prior_logit_mu_EM[1], prior_logit_mu_EM[2])
              + normal_lpdf(logit_mu_MS | prior_logit_mu_MS[1], prior_logit_mu_MS[2]);
  }
  target += positive_prior(log_sigma_pop_EM, prior_sigma[2]) + positive_prior(log_sigma_year_EM, prior_sigma[3])
            + positive_prior(log_sigma_EM, prior_sigma[4]) + positive_prior(log_sigma_year_MS, prior_sigma[5])
            + positive_prior(log_sigma_MS, prior_sigma[6]);
  target += -pow(square(rho_EM / 0.85), 10) - pow(square(rho_MS / 0.85), 10);
  target += sum(log(mu_p));
  for (k in 1 : n_alr) {
    target += positive_prior(log_sigma_pop_p[k], prior_sigma[7]) + positive_prior(log_sigma_p[k], prior_sigma_p);
  }
  L_pop_p ~ lkj_corr_cholesky(1);
  L_p ~ lkj_corr_cholesky(1);
  for (k in 1 : 2) {
    target += positive_prior(log_mu_tau[k], prior_mu_tau[k]) + positive_prior(log_sigma_tau[k], prior_sigma_tau[k]);
  }

  // Returns and smolts from before the data
  target += normal_lpdf(log_M[first_row] | first_mean, initial_sd);
  {
    matrix[n_early, n_ages] log_early = to_matrix(log_N[early_cell], n_early, n_ages);
    vector[n_early] log_total = log((exp(log_early) .* is_early) * each_age);
    target += sum(early_weight .* log_early) - dot_product(early_total_weight, log_total);
    log_total -= log_wild_share[early_row];
    if (n_dropped > 0) {
      log_total -= append_row(log_inv_logit(logit_kept), 0)[early_dropped];
      target += dot_product(early_total_weight[dropped_index], log_inv_logit(logit_kept))
                + dot_product(dropped_weight, log1m_inv_logit(logit_kept));
    }
    target += normal_lpdf(log_total | early_mean, initial_sd);
  }

  // Egg-to-smolt survival
  target += normal_lpdf(pop_EM | 0, exp(log_sigma_pop_EM));
  target += std_normal_lpdf(year_share .* z_year_EM);
  z_untrapped ~ std_normal();
  target += normal_lpdf(head(error_EM, n_trapped) | 0, exp(log_sigma_EM));

  // Smolt-to-adult survival and age at return
  target += ar1_lpdf(year_MS - level_MS | rho_MS, exp(log_sigma_year_MS));
  to_vector(z_pop_p) ~ std_normal();
  {
    matrix[n_cohorts, n_ages] log_adults = to_matrix(append_row(log_N, log_at_sea)[cohort_cell], n_cohorts, n_ages);
    vector[n_cohorts] log_survival = log(exp(log_adults) * each_age) - log_M[cohort_row];
    // Past a survival of 0.99 the logit goes on as a straight line, so that a bad start can recover.
    vector[n_cohorts] capped = fmin(log_survival, -0.01);
    vector[n_cohorts] log_dying = log1m_exp(capped);
    vector[n_years] yearly = year_MS;
    if (n_covariates > 0) {
      yearly += X_MS * gamma;
    }
    target += normal_lpdf(capped - log_dying + 100 * (log_survival - capped)
                          | yearly[year[cohort_row]], exp(log_sigma_MS)) - sum(log_dying);
    if (n_ages > 1) {
      matrix[n_cohorts, n_alr] deviation;
      for (k in 1 : n_alr) {
        deviation[ : , k] = log_adults[ : , k] - log_adults[ : , n_ages]
                            - (log(mu_p[k] / mu_p[n_ages]) + pop_p[ : , k])[pop[cohort_row]];
      }
      matrix[n_alr, n_alr] spread = diag_pre_multiply(exp(log_sigma_p), L_p);
      target += -0.5 * dot_self(to_vector(deviation * inverse(spread)')) - n_cohorts * sum(log(diagonal(spread)));
    }
  }

  // Observations
  for (a in 1 : n_ages) {  // fecundity is normal, cut at zero
    target += -n_females[a] * (log(sigma_E[a]) + normal_lcdf(mu_E[a] | 0, sigma_E[a]))
              - 0.5 * (squares_eggs[a] + n_females[a] * square(mean_eggs[a] - mu_E[a])) / square(sigma_E[a]);
  }
  z_tau ~ std_normal();
  z_take ~ std_normal();
  if (n_known > 0) {
    target += std_normal_lpdf((log_known_sd - log_mu_tau[known_stage]) ./ exp(log_sigma_tau)[known_stage])
              - sum(log_sigma_tau[known_stage]);
  }
  {
    vector[2 * n_rows] state = append_row(log_S, log_M);
    if (n_pooled > 0) {
      state[pooled_state] = log(to_matrix(append_row(exp(log_M), 0)[member_row], n_pooled, n_members)
                                * rep_vector(1, n_members));
    }
    vector[n_known + n_unknown] sds = append_row(exp(log_known_sd), exp(log_unknown_sd));
    target += std_normal_lpdf((log_count[counted_state] - state[counted_state]) ./ sds[state_sd[counted_state]])
              - sum(append_row(log_known_sd, log_unknown_sd)[state_sd[counted_state]]);
    if (density_of_state) {
      target += -sum(state[counted_state]);
    }
    if (n_zeros > 0) {
      target += normal_lcdf(log_count[zero_state] | state[zero_state], sds[state_sd[zero_state]]);
    }
  }
  target += dot_product(n_aged, log_q);
  if (n_mixed > 0) {  // a binomial sample, a uniform prior and the Jacobian of the logit
    target += dot_product(n_hatchery + 1, log(p_HOS)) + dot_product(n_wild + 1, log_wild_share[mixed_row]);
  }
}
