$schema: https://json-schema.org/draft/2020-12/schema
description: >-
  Keys of every study file, but for `sampler`, which is as in config.schema.yaml; each family's schema adds its own and may use the definitions here.
  `expected` words the error for a value, and `table` marks a key that names a user's table
  (`required` or `optional`). `shapes` marks a fish table, which may be kept in any shape.
type: object
additionalProperties: false
properties:
  title: {type: [string, number]}
  description: {type: string}
  family: {type: string}
  question: {enum: [goal, status, forecast, conditions, recovery]}
  adapter: {enum: [example, willamette, skagit, chum, willamette_steelhead, middle_fork, sturgeon, redds]}
  files: {type: object, additionalProperties: {type: string}}
  simulated: {type: boolean}
  decimal: {enum: [".", ","]}
  encoding: {type: string, format: encoding, expected: "a code page, such as cp1251, shift_jis, gbk or euc_kr"}
  columns: &columns
    type: object
    additionalProperties:
      type: [string, array]
      items: {type: string}
      minItems: 1
      expected: the name of a column of your table, or a list of columns to add up
  ignore: &labels {type: array, items: {type: string}, expected: "names in a list, such as [One, Two]"}
  populations: {<<: *labels, minItems: 1}
  sheet: &sheet {type: string}
  years:
    type: array
    items: {type: [integer, "null"], expected: a year or null}
    minItems: 2
    maxItems: 2
    expected: "the first and last year, such as [1988, 2022] or [1988, null]"
  where: &where {type: object, additionalProperties: {type: [string, array], items: {type: string}, minItems: 1}}
  missing: &missing {type: array, items: {type: [number, string]}, expected: "codes in a list, such as [-989898]"}
  shape: &shape {enum: [run_table, brood_table, pairs, unknown]}
  age_notation: {enum: [total, european, gilbert_rich]}
  age_values: &age_values {enum: [sample, shares, fish]}
  range: &range {type: string, pattern: '^\$?[A-Za-z]{1,3}\$?\d{0,7}:\$?[A-Za-z]{1,3}\$?\d{0,7}$', expected: "cells such as A4:F44, or A4:F for every row from 4 on"}
  sum_over: *labels
  zero_if_blank: *labels
  confirmed: *labels
  spread: &spread {type: object, maxProperties: 1, additionalProperties: {type: string}, expected: "a column of labels and one of values, such as {Origin: Count}"}
  season_year: &season_year {enum: [first, last]}
  offset: &offset {type: object, additionalProperties: {type: integer, minimum: -30, maximum: 30, expected: a whole number of years}}
  scale: &scale {type: object, additionalProperties: {type: number, exclusiveMinimum: 0, maximum: 1000000000, expected: "a multiplier, such as 1000"}}
  leave_out: &leave_out {type: array, items: {<<: *where, minProperties: 1}, expected: "rows in a list, such as [{Stock: Total}]"}
  corrections: &corrections
    type: array
    items:
      type: object
      additionalProperties: false
      required: [where, set]
      properties: {where: {<<: *where, minProperties: 1}, set: {type: object, additionalProperties: {type: [string, "null"]}}}
  generation:
    if: {type: object}
    then: {additionalProperties: &generation {type: integer, minimum: 1, maximum: 30, expected: a whole number of years}}
    else: *generation
  counts:
    if: {type: object}
    then: {additionalProperties: &counts {enum: [index, absolute]}}
    else: *counts
  cyclic:
    if: {type: object}
    then: {additionalProperties: {type: boolean}}
    else: {type: boolean}
  benchmarks:
    if: &by_population {type: object, minProperties: 1, additionalProperties: {type: object}}
    then:
      additionalProperties: &benchmarks
        type: object
        additionalProperties: false
        required: [lower, upper]
        properties: {lower: &positive {$ref: "#/$defs/positive"}, upper: *positive}
    else: *benchmarks
  status_rules:
    if: *by_population
    then:
      additionalProperties: &status_rules
        type: object
        additionalProperties: false
        properties:
          red_under: {type: number, minimum: 0}
          amber_under: {type: number, minimum: 0}
          smooth: {type: array, items: {enum: [long_trend, short_trend]}}
          extra_years: {type: integer, minimum: 0, maximum: 30}
    else: *status_rules
  in_season:
    type: object
    additionalProperties: false
    required: [counts]
    properties:
      counts: {type: string}
      column: {type: string}
      kind: {enum: [count, index]}
      begin: {$ref: "#/$defs/month_day"}
      end: {$ref: "#/$defs/month_day"}
      as_of: {type: string, pattern: '^\d{4}-\d\d-\d\d$', expected: "a date such as 2024-05-01"}
      where: *where
      time: {type: string}
      sheet: *sheet
      range: *range
      missing: *missing
      confirmed: {type: array, items: {type: number}}
      decimal: {enum: [".", ","]}
      date_order: {enum: [dmy, mdy]}
      day_numbers: {enum: [excel, r]}
  pdf: {type: boolean}
  figures: {enum: [all, main]}
  hindcast_models: {enum: [leading, forecast]}
  published:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [median]
      properties:
        median: {type: number}
        lower: {type: number}
        upper: {type: number}
        interval: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
        model: {type: string}
        quantity: {type: string}
        review: {type: integer}
        why: {type: string}
  folds: {type: integer, minimum: 0, maximum: 100, not: {const: 1}, expected: 0 or from 2 to 100}
  labels: {type: object, additionalProperties: {type: string, minLength: 1}}
  featured: {type: string}
  covariate_defaults: {type: object}
  covariates:
    type: object
    maxProperties: 2000
    expected: a set of at most 2,000 named covariates
    additionalProperties:
      type: object
      additionalProperties: false
      required: [source]
      properties:
        source:
          type: [string, object]
          minProperties: 1
          additionalProperties: {type: string}
          expected: 'a source, or one for each population, such as {Elk: "usgs:12178100", Bear: "usgs:14191000"}'
        column: {type: string}
        where: *where
        named: {type: object, additionalProperties: {type: string}, expected: "its table's name for a population, such as {Elk: Elk River}"}
        response: {enum: [linear, curved]}
        time: {type: string}
        sheet: *sheet
        range: *range
        missing: *missing
        sensor: {type: [string, integer]}
        confirmed: {type: array, items: {type: number}, expected: "numbers in a list, such as [9999]"}
        decimal: {enum: [".", ","]}
        date_order: {enum: [dmy, mdy]}
        day_numbers: {enum: [excel, r]}
        season_year: {enum: [first, last, calendar]}
        stat: {enum: [min, max, mean, median, range, days_above, days_below, first_day_above]}
        threshold: {type: number}
        begin: {$ref: "#/$defs/month_day"}
        end: {$ref: "#/$defs/month_day"}
        lag: {type: integer, minimum: -30, maximum: 30}
        mean_days: {type: integer, minimum: 1, maximum: 366}
        years: {type: integer, minimum: 1, maximum: 30}
        max_missing: {type: integer, minimum: 0, maximum: 60}
        gaps: {enum: [estimate]}
        units: {type: string}
        source_units: {type: string}
        round: {type: integer, minimum: -9, maximum: 12}
        tied_to: {enum: [brood, ocean_entry, return]}
        transform: {enum: [log]}
        abundance: {type: boolean}
        stage: {type: string}
        label: {type: string, minLength: 1}

$defs:
  forecast_ages: {type: array, items: {type: integer, minimum: 1, maximum: 30}, minItems: 1, uniqueItems: true}
  ocean_entry_age: {type: integer, minimum: 0, maximum: 10}
  files:
    type: [string, array]
    items:
      type: [string, object]
      additionalProperties: false
      required: [file]
      properties:
        {file: {type: string}, population: {type: string, minLength: 1}, sheet: *sheet, range: *range, columns: *columns, ignore: *labels,
         shape: *shape, age_values: *age_values, where: *where, leave_out: *leave_out, sum_over: *labels, spread: *spread,
         season_year: *season_year, offset: *offset, scale: *scale, missing: *missing, zero_if_blank: *labels, confirmed: *labels,
         corrections: *corrections}
    minItems: 1
    uniqueItems: true
    expected: the path of a table, or a list of different paths
  month_day:
    type: string
    pattern: "^(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])$"
    expected: a month and day in quotes, such as "10-01"
  names: {type: array, items: {type: string}, uniqueItems: true}
  one_age: {type: array, items: {type: integer, minimum: 1, maximum: 30}, minItems: 1, maxItems: 1,
            expected: "one age in a list, such as [2]; several ages need n_age<k>_obs columns"}
  candidates:
    if: {type: object}
    then: {additionalProperties: {$ref: "#/$defs/names"}}
    else: {enum: [each, all]}
  present_goal:  # one goal, or one for each year that it changed; or either of those for each population
    if: {type: object}
    then:
      minProperties: 1
      additionalProperties:
        if: {type: object}
        then:
          minProperties: 1
          propertyNames: {pattern: '^[0-9]{1,4}$', expected: "the year from which a goal held, as in `1984: [150000, 250000]`"}
          additionalProperties: &goal
            if: {type: array}
            then: {type: array, items: {type: number, minimum: 0}, minItems: 2, maxItems: 2,
                   expected: "two numbers in a list, such as [70000, 150000]"}
            else: {$ref: "#/$defs/positive"}
        else: *goal
    else: *goal
  proposed_goal:  # one goal, or one for each population
    if: {type: object}
    then: {minProperties: 1, additionalProperties: *goal}
    else: *goal
  goal:
    type: object
    additionalProperties: false
    properties:
      run: {$ref: "#/$defs/positive"}
      present: {$ref: "#/$defs/present_goal"}
      proposed: {$ref: "#/$defs/proposed_goal"}
      yield_share: &between {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1,
                            expected: a proportion between 0 and 1}
      chance: *between
      recruitment: {enum: [median, mean]}
      period: {enum: [long_run, recent]}
      count_error: {enum: [high, low]}
  viability:
    type: object
    additionalProperties: false
    properties:
      years: {type: integer, minimum: 1, maximum: 1000}
      quasi_extinction: {$ref: "#/$defs/positive"}
      years_below: {type: integer, minimum: 1, maximum: 100}
      reproductive_failure: {type: number, minimum: 0}
      draws: {type: integer, minimum: 2, maximum: 100000}
      runs: {type: integer, minimum: 1, maximum: 100000}
  future:
    type: object
    additionalProperties: false
    properties:
      years: {type: integer, minimum: 1, maximum: 200, expected: a whole number of years from 1 to 200}
      productivity:
        anyOf: [{enum: [recent, long_run]}, {type: array, items: {type: integer}, minItems: 2, maxItems: 2}]
        expected: "recent, long_run, or the first and last of some brood years, such as [2010, 2019]"
  objectives:
    type: object
    minProperties: 1
    maxProperties: 20
    expected: "1 to 20 named objectives, such as {Rebuilt: {spawners: 5000, by: 2040}}"
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        spawners: &fish_wanted
          if: {type: object}
          then: {minProperties: 1, additionalProperties: *positive}
          else: *positive
        catch: *fish_wanted
        goal_met:
          anyOf: [{const: true}, {type: number, exclusiveMinimum: 0, maximum: 1}]
          expected: "the share of years in which the goal is to be met, such as 0.8, or true for half of them"
        extinction_risk: &chance {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1, expected: "a chance between 0 and 1, such as 0.05 or 0.75"}
        PNI: {type: number, exclusiveMinimum: 0, maximum: 1, expected: a proportion above 0 and up to 1}
        by: {type: integer, expected: "a year, such as 2040"}
        summed: {type: boolean}
        chance: *chance
  grid:
    type: object
    minProperties: 1
    maxProperties: 12
    expected: "levers with their values, such as {harvest_rate: [0, 0.2], productivity: [1, 1.5]}"
    additionalProperties:
      type: array
      items: {type: [number, string]}
      minItems: 1
      maxItems: 1000
      uniqueItems: true
      expected: "up to 1,000 different values in a list, such as [0, 0.1, 0.3]"
  needed: {type: array, items: {type: string}, minItems: 1, maxItems: 20, uniqueItems: true,
           expected: "different levers in a list, such as [productivity, capacity, harvest_rate]"}
  scenarios: {type: object, maxProperties: 50, additionalProperties: {$ref: "#/$defs/scenario"}}
  scenario:  # every lever; a family refuses by name those that it cannot pull
    type: object
    additionalProperties: false
    properties:
      harvest_rate: {$ref: "#/$defs/rate"}
      harvest_rule:
        type: object
        additionalProperties: false
        properties:
          rate: {$ref: "#/$defs/rate"}
          escapement: {type: number, minimum: 0}
          ramp: {type: array, items: {type: number, minimum: 0}, minItems: 2, maxItems: 2,
                 expected: "two numbers in a list, such as [70000, 150000]"}
          max_rate: {$ref: "#/$defs/rate"}
          least_catch: {type: number, minimum: 0}
          forecast_cv: &cv {type: number, minimum: 0, maximum: 3}
          implementation_cv: *cv
      mortality: {$ref: "#/$defs/rate"}
      productivity: {$ref: "#/$defs/multiplier_or_path"}
      capacity: {$ref: "#/$defs/multiplier_or_path"}
      marine_survival: {$ref: "#/$defs/multiplier_or_path"}
      p_HOS: {$ref: "#/$defs/rate"}
      hatchery:
        if: {type: object}
        then:
          additionalProperties: false
          required: [broodstock, returns_each]
          properties:
            broodstock: {type: number, minimum: 0, maximum: 10000000, expected: "a number of fish, up to 10,000,000"}
            returns_each: {type: number, minimum: 0, maximum: 1000, expected: "the adults that return for each fish of the broodstock, up to 1,000"}
            stray: &share {type: number, minimum: 0, maximum: 1, expected: a proportion from 0 to 1}
            wild_share: *share
            most_taken: *share
        else: {const: none, expected: "none, or a hatchery in fish, such as {broodstock: 200, returns_each: 4}"}
      covariates: {type: object, additionalProperties: {$ref: "#/$defs/covariate_change"}}
      flow:
        if: {type: array}
        then: {items: {$ref: "#/$defs/flow_change"}, minItems: 1, maxItems: 20}
        else: {$ref: "#/$defs/flow_change"}
      from: &year {type: integer, minimum: 0, maximum: 9999, expected: "a year, such as 2030"}
      until: *year
  multiplier: {type: number, exclusiveMinimum: 0, maximum: 100,
               expected: "a multiplier above 0 and up to 100, such as 1.2 for a fifth more"}
  multiplier_or_path:
    if: {type: object}
    then:
      minProperties: 1
      maxProperties: 200
      expected: "a multiplier for each of 1 to 200 years, such as {2026: 1, 2036: 1.5}"
      propertyNames: {pattern: '^(0|[1-9][0-9]{0,3})$', expected: "a year, as in {2026: 1, 2036: 1.5}"}
      additionalProperties: {$ref: "#/$defs/multiplier"}
    else: {$ref: "#/$defs/multiplier"}
  covariate_change:
    type: object
    additionalProperties: false
    minProperties: 1
    expected: "a change, such as {multiply: 0.8}, {centre: 0.007} or {at_most: 90000}"
    properties:
      multiply: {type: number}
      add: {type: number}
      set: {type: number}
      centre: {type: number}
      at_least: {type: number}
      at_most: {type: number}
  flow_change:
    type: object
    additionalProperties: false
    required: [source]
    properties:
      source: {type: string}
      column: {type: string}
      units: {type: string}
      begin: {$ref: "#/$defs/month_day"}
      end: {$ref: "#/$defs/month_day"}
      at_most: {type: number}
      at_least: {type: number}
      multiply: {type: number, minimum: 0}
      add: {type: number}
  change:
    type: object
    additionalProperties: false
    minProperties: 1
    maxProperties: 1
    expected: "one change, such as {multiply: 0.8}, {add: 2} or {set: 500}"
    properties:
      multiply: {type: number}
      add: {type: number}
      set: {type: number}
  rate: {type: number, minimum: 0, exclusiveMaximum: 1, expected: a proportion from 0 to below 1}
  positive: {type: number, exclusiveMinimum: 0, expected: a number above 0}
  prior:
    type: object
    additionalProperties: false
    required: [dist]
    properties:
      dist: {enum: [normal, half_normal, lognormal, uniform, beta, gamma, dirichlet]}
      of: {enum: [variance]}
      mean: {type: number}
      sd: {$ref: "#/$defs/positive"}
      median: {$ref: "#/$defs/positive"}
      sd_log: {$ref: "#/$defs/positive"}
      a: {$ref: "#/$defs/positive"}
      b: {$ref: "#/$defs/positive"}
      weights: {type: array, items: {$ref: "#/$defs/positive"}}
