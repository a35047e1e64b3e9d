description: Keys that a study of the spawner_recruit family adds to study.schema.yaml.
properties:
  fish: {$ref: "#/$defs/files", table: required, shapes: true}
  ages: {$ref: "#/$defs/one_age"}
  lines: {enum: [separate, pooled]}
  catch_as: {enum: [fish, rate]}
  detection_limit: {$ref: "#/$defs/positive"}
  recruitment:
    if: {type: object}
    then:
      additionalProperties: &curves
        if: {type: array}
        then: {items: &curve {enum: [ricker, beverton_holt], each_curve: true}, minItems: 1, uniqueItems: true}
        else: *curve
    else: *curves
  errors:
    if: {type: array}
    then: {items: &errors {enum: [ar1, ma1, independent]}, minItems: 1, uniqueItems: true}
    else: *errors
  productivity:
    if: {type: array}
    then: {items: &productivity {enum: [constant, random_walk]}, minItems: 1, uniqueItems: true}
    else: *productivity
  pooling: {enum: [none, partial]}
  slopes: {enum: [shared, by_population]}
  groups: {type: string, minLength: 1, expected: the name of a column of the fish table}
  fishery: {enum: [separate, shared]}
  tradeoff: {type: boolean}
  vulnerability:
    type: object
    additionalProperties: {type: number, exclusiveMinimum: 0, maximum: 1, expected: a proportion above 0 and up to 1}
  shared_count_error: {type: boolean}
  age_drift: {type: boolean}
  overdispersed_ages: {type: boolean}
  indices:
    type: object
    maxProperties: 20
    additionalProperties:
      type: object
      additionalProperties: false
      required: [column]
      properties:
        column: {type: string}
        cv: {type: [string, number], exclusiveMinimum: 0, expected: "a column of CVs, or one CV above 0"}
  selectivity:
    type: object
    additionalProperties: &share {type: number, minimum: 0, maximum: 1, expected: a proportion from 0 to 1}
  ages_of: {enum: [spawners, run]}
  non_spawning_ages: {type: array, items: {type: integer, minimum: 1, maximum: 30}, uniqueItems: true}
  hatchery_success: {type: number, minimum: 0, maximum: 2}
  goal: {$ref: "#/$defs/goal"}
  review:
    type: array
    items: {type: integer, minimum: 0, maximum: 9999}
    uniqueItems: true
    maxItems: 30
  rule_years: {type: integer, minimum: 1, maximum: 200}
  candidates: {$ref: "#/$defs/candidates"}
  as_published:
    type: object
    additionalProperties: false
    required: [recruitment, errors, covariates]
    properties:
      recruitment: *curve
      errors: *errors
      covariates: {$ref: "#/$defs/names"}
  priors:
    type: object
    each_curve: true
    additionalProperties: false
    properties:
      <<: &priors
        alpha: &prior {$ref: "#/$defs/prior"}
        inverse_beta: *prior
        capacity:
          if: {type: object, minProperties: 1, additionalProperties: {type: object}}
          then: {additionalProperties: *prior}
          else: *prior
        gamma: *prior
        phi: *prior
        sigma_process: *prior
        lag_shares: *prior
        sigma_obs: *prior
        age_shares: *prior
        age_precision: *prior
        early_returns: *prior
        q: *prior
        sigma_walk: *prior
        sigma_age_drift: *prior
        sample_precision: *prior
        logit_kelt_survival: *prior
        sigma_kelt: *prior
        spread_alpha: *prior
        spread_capacity: *prior
        spread_process: *prior
        spread_obs: *prior
        spread_ages: *prior
        spread_kelt: *prior
        spread_gamma: *prior
        correlation: *prior
        rho_year: *prior
        sigma_year: *prior
        sigma_group_year: *prior
        sigma_age_year: *prior
      ricker: &by_curve {type: object, additionalProperties: false, properties: *priors}
      beverton_holt: *by_curve
  forecast_years: {type: integer, minimum: 1, maximum: 100}
  official_forecasts: {type: string, table: optional}
  forecast_ages: {$ref: "#/$defs/forecast_ages"}
  ocean_entry_age: {$ref: "#/$defs/ocean_entry_age"}
  hindcast_years: {type: integer, minimum: 0, maximum: 50}
  objectives: {$ref: "#/$defs/objectives"}
  grid: {$ref: "#/$defs/grid"}
  needed: {$ref: "#/$defs/needed"}
  future: {$ref: "#/$defs/future"}
  viability: {$ref: "#/$defs/viability"}
  scenarios: {$ref: "#/$defs/scenarios"}
