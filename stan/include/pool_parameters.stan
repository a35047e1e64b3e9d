// Where slopes differ by population, and where groups have good and bad years of their own.
vector<offset=-2.3, multiplier=0.3>[own_slopes * n_covariates] log_spread_gamma;
vector[n_own_slopes] z_gamma;
vector<offset=-1.5, multiplier=0.2>[has_groups] log_sigma_group_year;
vector[n_group_years] z_group_year;
