// The years in which a covariate was not measured: see docs/conditions.md. All are empty if there are none.
int<lower=0> n_gaps;
vector[n_gaps] gap_mean;  // of its prior, in SDs of the covariate
vector<lower=0>[n_gaps] gap_sd;  // given the gap before it in its series
vector[n_gaps] gap_carry;        // the slope on that gap, or 0 for the first of a series
array[n_gaps] int gap_before;

// A cell of X that rests on a gap u is larger than it is in X by a + b u + c u^2.
int<lower=0> n_gap_cells;
array[n_gap_cells] int cell_gap;
matrix[n_gap_cells, 3] cell_terms;  // a, b and c
int<lower=0> n_design_cells;
array[n_design_cells] int design_cell;  // each cell of X, by column, among those; or one past the last
