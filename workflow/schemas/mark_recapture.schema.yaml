description: Keys that a study of the mark_recapture family adds to study.schema.yaml.
properties:
  detections: &required {type: string, table: required}
  fish: *required
  effort: *required
  steroids: {type: string, table: optional}
  candidates: {$ref: "#/$defs/candidates"}
  as_published: {type: boolean}
  priors:
    type: object
    additionalProperties: false
    properties:
      epsilon: {$ref: "#/$defs/prior"}
