$schema: https://json-schema.org/draft/2020-12/schema
description: config/config.yaml. config/README.md explains each key.
type: object
additionalProperties: false
properties:
  studies: {type: array, items: {type: string}}
  engine: {enum: [auto, cmdstan, embedded]}
  program_cache: {type: string}
  seed: {type: integer, minimum: 0}
  folds: {type: integer, minimum: 0, maximum: 100, not: {const: 1}, expected: 0 or from 2 to 100}
  offline: {type: boolean}
  mirrors: {type: array, items: {type: string}}
  usgs_url: {type: string}
  download_url: {type: string}
  sampler:
    type: object
    additionalProperties: false
    properties:
      chains: {type: integer, minimum: 2, maximum: 64}
      warmup: {type: integer, minimum: 20, maximum: 1000000}
      draws: {type: integer, minimum: 50, maximum: 1000000}
      thin: {type: integer, minimum: 1, maximum: 1000}
      adapt_delta: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      max_treedepth: {type: integer, minimum: 1, maximum: 20}
      retries: {type: integer, minimum: 0, maximum: 5}
  calibration:
    type: object
    additionalProperties: false
    properties:
      sbc_sets: {type: integer, minimum: 1, maximum: 10000}
      null_sets: {type: integer, minimum: 1, maximum: 10000}
      effect_sets: {type: integer, minimum: 1, maximum: 10000}
      effects: {type: array, items: {type: number, exclusiveMinimum: 0}, maxItems: 20}
