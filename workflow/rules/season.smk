rule update_season:
    """Update the forecast by the daily counts. A new day runs only this and what follows it."""
    input:
        run.repair("results/{unit}/work/season.json", after=["results/{unit}/work/assessment.json"]),
        "results/{unit}/work/assessment.json",
        run.counts,
    output:
        season="results/{unit}/work/season.json",
        evidence="results/{unit}/work/season_evidence.json",
    log:
        "results/{unit}/logs/update_season.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        counts=run.counts_version,
    shell:
        wiring.job("update_season {output.season:q}")


rule present_season:
    input:
        run.repair("results/{unit}/work/season_page.json", after=["results/{unit}/work/season.json"]),
        "results/{unit}/work/season.json",
        run.drawing,
    output:
        "results/{unit}/work/season_page.json",
    log:
        "results/{unit}/logs/present_season.log",
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        wiring.job("present_season {output:q}")
