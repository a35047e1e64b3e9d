description: Keys that a study of the returns family adds to study.schema.yaml.
properties:
  fish: {$ref: "#/$defs/files", table: required, shapes: true}
  ages: {$ref: "#/$defs/one_age"}
  forecast_ages: {$ref: "#/$defs/forecast_ages"}
  ocean_entry_age: {$ref: "#/$defs/ocean_entry_age"}
  detection_limit: {$ref: "#/$defs/positive"}
  official_forecasts: {type: string, table: optional}
  hindcast_years: {type: integer, minimum: 0, maximum: 50}
  goal:
    type: object
    additionalProperties: false
    properties:
      run: {$ref: "#/$defs/positive"}
