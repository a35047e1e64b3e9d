description: Keys that a study of the viability family adds to study.schema.yaml.
properties:
  fish: {$ref: "#/$defs/files", table: required, shapes: true}
  passage: &optional {type: string, table: optional}
  redds: *optional
  facilities: *optional
  daily: *optional
  age_shares:
    type: object
    minProperties: 1
    propertyNames: {pattern: "^([1-9]|[12][0-9])$", expected: an age in years}
    additionalProperties: {$ref: "#/$defs/positive"}
  focal_share: {type: number, exclusiveMinimum: 0, maximum: 1, expected: a proportion above 0}
  habitat_length: {type: object, additionalProperties: {$ref: "#/$defs/positive"}}
  season:
    type: object
    additionalProperties: false
    properties:
      begin: {$ref: "#/$defs/month_day"}
      end: {$ref: "#/$defs/month_day"}
      span: {type: number, exclusiveMinimum: 0, maximum: 1}
      predator_year: {type: integer}
      date_order: {enum: [dmy, mdy]}
  recruitment:
    if: {type: array}
    then: {items: &curve {enum: [ricker, beverton_holt], each_curve: without_lags}, minItems: 1, uniqueItems: true}
    else: *curve
  shared:
    if: {type: array}
    then: {items: &shared {enum: [nothing, variance, productivity]}, minItems: 1, uniqueItems: true}
    else: *shared
  errors:
    if: {type: array}
    then: {items: &errors {enum: [independent, ar1_year]}, minItems: 1, uniqueItems: true}
    else: *errors
  bounds:
    type: object
    additionalProperties: false
    properties:
      alpha_min: {type: number, minimum: 0}
      alpha_max: {$ref: "#/$defs/positive"}
      beta_max: {$ref: "#/$defs/positive"}
      sigma_max: {$ref: "#/$defs/positive"}
  objectives: {$ref: "#/$defs/objectives"}
  grid: {$ref: "#/$defs/grid"}
  needed: {$ref: "#/$defs/needed"}
  future: {$ref: "#/$defs/future"}
  viability: {$ref: "#/$defs/viability"}
  scenarios: {$ref: "#/$defs/scenarios", minProperties: 1}
