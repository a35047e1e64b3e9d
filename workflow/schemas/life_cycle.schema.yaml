description: Keys that a study of the life_cycle family adds to study.schema.yaml.
properties:
  redds: &required {type: string, table: required}
  carcasses: *required
  passage: *required
  units: {type: string, table: optional}
  scales: {$ref: "#/$defs/names", minItems: 1}
  carcass_scale: {type: string}
  unsurveyed_as_zero: {type: boolean}
  return_lags: {type: array, items: &lag {type: integer, minimum: 3, maximum: 12}, minItems: 1, uniqueItems: true}
  overdispersed_ages: {type: boolean}
  count_year_effect: {type: boolean}
  centred: {$ref: "#/$defs/names"}
  barge_survival: {type: number, exclusiveMinimum: 0, maximum: 1}
  dams: {type: integer, minimum: 1, maximum: 100}
  removable_dams: {type: integer, minimum: 1, maximum: 100}
  as_published:
    type: object
    additionalProperties: false
    required: [return_lag, tag_scale, hindcast_means]
    properties:
      return_lag: *lag
      first_tag_year: {type: integer}
      tag_scale: {$ref: "#/$defs/positive"}
      hindcast_means: {type: object, minProperties: 1, additionalProperties: {type: number}}
  priors:
    type: object
    additionalProperties: false
    properties:
      log_b: &prior {$ref: "#/$defs/prior"}
      hindcast: *prior
      phi_R: *prior
      age_precision: *prior
      sigma_year: *prior
