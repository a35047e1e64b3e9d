title: Lake sturgeon survival and breeding
description: >-
  The multi-state mark-recapture model of Jacobs (2021), chapter 3. Its data are not public, so these 797
  fish are simulated from the printed estimates and sample sizes.
question: status
pdf: false
family: mark_recapture
adapter: sturgeon
simulated: true
files:
  detections: simulated/sturgeon/detections.csv
  fish: simulated/sturgeon/fish.csv
  effort: simulated/sturgeon/effort.csv
  steroids: simulated/sturgeon/steroids.csv

covariates:
  warming_date:
    source: catalog:simulated/sturgeon/temperature.csv
    label: the day of spring warming
    stat: first_day_above
    threshold: 5
    begin: "01-01"
    end: "06-30"
as_published: true
featured: warming_date
