// Indices and totals that the model needs, and rough centres and scales for the sampler.
int n_cells = n_years * n_ages;
int n_ratios = n_years * (n_ages - 1);
int has_ages = n_ages > 1;
int n_fished = shared_fishery * n_years %/% n_pops;
int has_removals = sum(caught) + sum(broodstock) > 0;
vector[n_ages] each_age = rep_vector(1, n_ages);

// Each age but the common one has a log ratio to it.
array[n_cells] int cell_year;
array[n_cells] int cell_age;
array[n_cells] int cell_ratio;
array[n_ratios] int ratio_year;
array[n_ratios] int ratio_weight;
array[n_ratios] int ratio_cell;
array[n_cells] int cell_own;    // its (population, age)
array[n_cells] int cell_shift;  // its (brood year, age), where an early cell has that of a nearby brood
vector[n_cells] borrowed;       // how far its share rests on the mean shares, and not on its own sample
vector[n_ratios] ratio_centre;
vector[n_ratios] ratio_scale;
vector[n_ratios] ratio_aged;
{
  int i = 0;
  for (a in 1 : n_ages) {
    for (t in 1 : n_years) {
      int cell = (a - 1) * n_years + t;
      int group = cell_weight[cell] > n_groups * n_ages ? year_group[t] : cell_weight[cell] - (a - 1) * n_groups;
      cell_year[cell] = t;
      cell_age[cell] = a;
      cell_ratio[cell] = n_ratios + 1;
      cell_own[cell] = (a - 1) * n_pops + year_pop[t];
      cell_shift[cell] = (a - 1) * n_shifts + group_shift[group];
      borrowed[cell] = 20 * rough_shares[year_pop[t], a] / (n_aged[t, a] + 20 * rough_shares[year_pop[t], a] + 0.5);
      if (a != common_age) {
        real rough = n_aged[t, a] + 20 * rough_shares[year_pop[t], a] + 0.5;
        real reference = n_aged[t, common_age] + 20 * rough_shares[year_pop[t], common_age] + 0.5;
        i += 1;
        cell_ratio[cell] = i;
        ratio_year[i] = t;
        ratio_cell[i] = cell;
        ratio_weight[i] = (a - 1) * n_groups + year_group[t];
        ratio_centre[i] = log(rough / reference);
        ratio_scale[i] = sqrt(1 / (rough + 2) + 1 / reference);
        ratio_aged[i] = n_aged[t, a];
      }
    }
  }
}
vector[n_cells] aged = to_vector(n_aged);
vector[n_years] sample_size = n_aged * each_age;
vector[n_open] at_sea_centre;
for (b in 1 : n_open) {
  at_sea_centre[b] = log_count[open_year[b]] + log(dot_product(at_sea[b], rough_shares[year_pop[open_year[b]]]));
}

// How far a brood's fish at sea must move with a shift of its age shares, to stay in step with its returns so far.
matrix[n_open, n_ages] at_sea_slope;
array[n_open + 1] int open_brood;
for (b in 1 : n_broods) {
  open_brood[brood_open[b]] = b;
}
for (b in 1 : n_open) {
  row_vector[n_ages] shares = rough_shares[year_pop[open_year[b]]];
  real unseen = dot_product(at_sea[b], shares);
  for (a in 1 : n_ages) {
    int cell = brood_cell[(a - 1) * n_broods + open_brood[b]];
    if (cell > n_cells) {
      at_sea_slope[b, a] = shares[a] / unseen;
    } else {
      at_sea_slope[b, a] = (borrowed[cell] - 1) * shares[a] / (sum(shares) - unseen);
    }
  }
}

// The sampler scales spawners by the error of their count, but where that is wide the dynamics set the scale.
real dynamics_precision = 8;
vector[n_years] by_sigma;
vector[n_years] fixed_scale;
vector[n_years] lacks_sd;
vector[n_pops] counts_of = rep_vector(0, n_pops);  // with no stated error
for (t in 1 : n_years) {
  lacks_sd[t] = known_sd[t] == 0;
  by_sigma[t] = counted[t] == 1 && known_sd[t] == 0;
  fixed_scale[t] = counted[t] == 1 ? known_sd[t] / sqrt(1 + dynamics_precision * square(known_sd[t])) : loose_scale[t];
  counts_of[year_pop[t]] += by_sigma[t];
}
vector[n_mixed] hatchery_centre = log((n_hatchery + 1) ./ (n_wild + 1));
vector[n_mixed] hatchery_scale = sqrt(1 ./ (n_hatchery + 1) + 1 ./ (n_wild + 1));
vector[has_repeats * n_years] repeat_centre = log((n_repeats + 0.5) ./ (n_maidens + 0.5));
vector[has_repeats * n_years] repeat_precision = (n_repeats + 0.2) .* n_maidens ./ (n_repeats + n_maidens + 0.2);
