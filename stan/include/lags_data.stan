// Where earlier years' spawners crowd a brood too, as in Larkin's curve. All are empty for other curves.
int<lower=0> n_lags;
int<lower=0> n_lagged;  // broods
array[n_lagged * (n_lags + 1)] int lagged;
array[n_lagged] int lagged_pop;
int<lower=0> n_outside;  // years that crowd a brood but have none of their own, such as those before the series
vector[n_outside] outside_mean;  // of the lognormal prior of their spawners
vector[n_outside] outside_sd;
vector[n_lags + 1] prior_lag_shares;
