description: Keys that a study of the occurrence family adds to study.schema.yaml.
properties:
  records: &required {type: string, table: required}
  reaches: *required
  hypotheses:
    type: object
    minProperties: 1
    additionalProperties: {type: array, minItems: 1, uniqueItems: true, items: {type: string, maxLength: 500}}
  logged: {$ref: "#/$defs/names"}
  scenarios:
    type: object
    maxProperties: 50
    additionalProperties: {type: object, additionalProperties: {$ref: "#/$defs/change"}}
