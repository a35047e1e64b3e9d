# What each family's parameters are, in plain words.
alpha: productivity at low abundance
K: capacity, the spawners that just replace themselves
capacity: capacity
beta: density dependence
inverse_beta: scale of crowding
lag_shares: share of density dependence, by years since spawning
gamma: effect on the log scale, per SD
phi: carry-over of good and bad years
sigma_process: SD of recruitment
sigma_obs: SD of counting error
age_shares: mean share at age
age_precision: steadiness of age shares
early_returns: returns from broods before the data
kelt_survival: survival to spawn again
sigma_kelt: yearly SD of survival to spawn again
harvest_rate: harvest rate
p_HOS: hatchery share of spawners
spawners_median: median of true spawners
spawners_sd: SD of true spawners
S_MSY: spawners for the most yield
U_MSY: harvest rate for the most yield
U_MSY_recent: harvest rate for the most yield, at recent productivity

# Pooled populations
spread_alpha: spread of productivity among populations
spread_capacity: spread of the scale of crowding among populations
spread_process: spread of the SD of recruitment
spread_obs: spread of counting error
spread_ages: spread of age shares
spread_kelt: spread of survival to spawn again
correlation: correlation of productivity and the scale of crowding
rho_year: carry-over of the shared year effect
sigma_year: SD of the shared year effect
sigma_group_year: SD of each group's own year effect
gamma_group: mean effect in a group, per SD
gamma_pop: effect in a population, per SD
spread_gamma: spread of an effect among populations
sigma_age_year: SD of the shared effect on age shares

# Spawner-smolt
mu_E: mean eggs a female
sigma_E: SD of eggs a female
typical_Emax: typical egg limit
mu_Emax: log of the typical egg limit
sigma_Emax: spread of the egg limit among populations
mu_EM: mean egg-to-smolt survival
smolts_per_spawner: smolts a spawner, with no crowding
sigma_pop_EM: spread of egg-to-smolt survival
rho_EM: carry-over of egg-to-smolt survival
sigma_year_EM: yearly SD of egg-to-smolt survival
sigma_EM: local SD of egg-to-smolt survival
mu_MS: mean marine survival
rho_MS: carry-over of marine survival
sigma_year_MS: yearly SD of marine survival
sigma_MS: local SD of marine survival
mu_p: mean share at age
sigma_pop_p: spread of ages among populations
R_pop_p: correlation of ages among populations
sigma_p: SD of ages among cohorts
R_p: correlation of ages among cohorts
mu_tau_M: typical error of smolt counts
sigma_tau_M: spread of the error of smolt counts
mu_tau_S: typical error of spawner counts
sigma_tau_S: spread of the error of spawner counts

# Viability
sigma: SD of recruitment
rho: carry-over of good and bad years
year_share: share of variance that populations share

# Life cycle
b: smolts a redd
sigma_b: spread of smolts a redd among units
b_unit: smolts a redd
mu_T: mean share barged (logit)
slope_T: change in barging in the late era
sigma_T: yearly SD of the share barged
r_T: precision of estimates of barging
mu_H: mean in-river survival (logit)
sigma_H: yearly SD of in-river survival
r_H: precision of estimates of in-river survival
intercept_M: base marine survival (logit)
transport_M: effect of barging on marine survival
beta_M: effect on marine survival, per unit
sigma_M: yearly SD of marine survival
sigma_theta: yearly drift in age at return
theta5: share of the rest that return at the second age
phi_R: survival of adults through the dams
sigma_count: SD of redd counts
delta, median year: share barged in the median year
phi_H, median year: in-river survival in the median year
phi_M, median year: marine survival in the median year
hindcast: redds before the data

# Mark-recapture
survival: yearly survival
sex_ratio: males a female
breeding_interval: years between breeding
psi: chance of changing state
theta: share of males among unsexed fish
first_breeding: chance of breeding when first caught
survival_intercept: survival of females (logit)
survival_male: extra survival of males
switch_intercept: change of state in females (logit)
switch_male: extra change of state in males
switch_covariate: effect on changing state
switch_covariate_male: extra effect on males' changing state
capture_intercept: capture of females (logit)
capture_male: extra capture of males
capture_effort: effect of effort on capture
capture_effort_male: extra effect of effort on males
p_tag: chance of detecting a tag
epsilon: chance of missing a tracked breeder
