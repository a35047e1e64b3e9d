description: Keys that a study of the spawner_recruit family adds to study.schema.yaml.
properties:
  fish: {$ref: "#/$defs/files", table: required, shapes: true}
  ages: {$ref: "#/$defs/one_age"}
  lines: {enum: [separate, pooled]}
  catch_as: {enum: [fish, rate]}
  detection_limit: {$ref: "#/$defs/positive"}
  recruitment:
    if: {type: array}
    then: {items: &curve {enum: [ricker, beverton_holt]}, minItems: 1, uniqueItems: true}
    else: *curve
  errors:
    if: {type: array}
    then: {items: &errors {enum: [ar1, ma1, independent]}, minItems: 1, uniqueItems: true}
    else: *errors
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
    additionalProperties: false
    properties:
      <<: &priors
        alpha: &prior {$ref: "#/$defs/prior"}
        inverse_beta: *prior
        gamma: *prior
        phi: *prior
        sigma_process: *prior
        sigma_obs: *prior
        age_shares: *prior
        age_precision: *prior
        early_returns: *prior
      ricker: &by_curve {type: object, additionalProperties: false, properties: *priors}
      beverton_holt: *by_curve
  forecast_years: {type: integer, minimum: 1, maximum: 100}
  hindcast_years: {type: integer, minimum: 0, maximum: 50}
  viability: {$ref: "#/$defs/viability"}
  scenarios:
    type: object
    maxProperties: 50
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        harvest_rate: {$ref: "#/$defs/rate"}
        mortality: {$ref: "#/$defs/rate"}
        p_HOS: {$ref: "#/$defs/rate"}
        covariates: {type: object, additionalProperties: {$ref: "#/$defs/change"}}
