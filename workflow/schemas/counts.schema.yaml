description: Keys that a study of the counts family adds to study.schema.yaml.
properties:
  fish: {$ref: "#/$defs/files", table: required, shapes: true}
  goal:
    type: object
    additionalProperties: false
    properties:
      present: {$ref: "#/$defs/present_goal"}
      proposed: {$ref: "#/$defs/proposed_goal"}
      count_error: {enum: [high, low]}
