description: Keys that a study of the spawner_smolt family adds to study.schema.yaml.
properties:
  fish: {$ref: "#/$defs/files", table: required, shapes: true}
  fecundity: {type: string, table: optional}
  moved: {type: string, table: optional}
  upstream:
    type: object
    propertyNames: {type: string}
    additionalProperties: {type: array, items: {type: string}, minItems: 1, uniqueItems: true}
  catch_as: {enum: [fish, rate]}
  smolt_age: {type: integer, minimum: 1, maximum: 10}
  ages: {$ref: "#/$defs/one_age"}
  recruitment: &curves
    if: {type: array}
    then: {items: &curve {enum: [exponential, beverton_holt, ricker]}, minItems: 1, uniqueItems: true}
    else: *curve
  candidates: {$ref: "#/$defs/candidates"}
  as_published:
    type: object
    additionalProperties: false
    required: [recruitment]
    properties: {recruitment: *curves}
  forecast_years: {type: integer, minimum: 1, maximum: 100}
  goal: {$ref: "#/$defs/goal"}
  future: {$ref: "#/$defs/future"}
  scenarios: {$ref: "#/$defs/scenarios"}
  viability: {$ref: "#/$defs/viability"}
  objectives: {$ref: "#/$defs/objectives"}
  grid: {$ref: "#/$defs/grid"}
  needed: {$ref: "#/$defs/needed"}
  priors:
    type: object
    additionalProperties: false
    properties:
      mu_E: &prior {$ref: "#/$defs/prior"}
      sigma_E: *prior
      typical_Emax: *prior
      capacity: *prior  # what stored studies call it
      gamma: *prior
      logit_mu_EM: *prior
      smolts_per_spawner: *prior
      logit_mu_MS: *prior
      sigma_Emax: *prior
      sigma_pop_EM: *prior
      sigma_year_EM: *prior
      sigma_EM: *prior
      sigma_year_MS: *prior
      sigma_MS: *prior
      sigma_pop_p: *prior
      sigma_p: *prior
      mu_tau_S: *prior
      mu_tau_M: *prior
      sigma_tau_S: *prior
      sigma_tau_M: *prior
