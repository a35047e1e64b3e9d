// A covariate's unmeasured years, given its measured ones. Each is a regression on the gap before it.
if (n_gaps > 0) {
  target += normal_lpdf(gap | gap_mean + gap_carry .* (gap - gap_mean)[gap_before], gap_sd);
}
