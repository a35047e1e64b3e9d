title: Spring Chinook at Bonneville Dam
description: >-
  The adults that pass the dam from 1 March to 15 June, as the run of 2024 stood on 1 May. The jacks of the
  spring before give the preseason forecast.
question: forecast
pdf: false
in_season:
  counts: catalog:bonneville/past_bon_cnts.rda
  column: AdultChinook
  begin: "03-01"
  end: "06-15"
  as_of: 2024-05-01
covariates:
  jacks:
    source: catalog:bonneville/past_bon_cnts.rda
    column: JackChinook
    label: last spring's jacks
    stat: mean
    begin: "03-01"
    end: "06-15"
    max_missing: 20
    lag: -1
    abundance: true
