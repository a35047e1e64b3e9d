rule draw:
    """Derive what the report shows from the saved draws: figures, tables and findings."""
    input:
        run.drawing_inputs,
    output:
        page="results/{unit}/work/page.json",
        figures=report(
            directory("results/{unit}/figures"),
            patterns=["{figure}.png"],
            caption="../report/figure.rst",
            category="{unit}",
            subcategory="Figures",
        ),
    log:
        "results/{unit}/logs/draw.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=wiring.growing(1500),
        runtime=wiring.growing(15),
    params:
        code=run.code_version,
    shell:
        '"$BROODLINE_PYTHON" -P "$BROODLINE_JOB" {log:q} draw {output.page:q}'


rule write_report:
    input:
        page="results/{unit}/work/page.json",
        figures="results/{unit}/figures",
    output:
        "results/{unit}/report.html",
    log:
        "results/{unit}/logs/report.log",
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        '"$BROODLINE_PYTHON" -P "$BROODLINE_JOB" {log:q} write_report {input.page:q}'


rule write_index:
    input:
        expand("results/{unit}/report.html", unit=run.studies),
    output:
        "results/index.html",
    log:
        "results/.index.log",
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        '"$BROODLINE_PYTHON" -P "$BROODLINE_JOB" {log:q} write_index {output:q}'
