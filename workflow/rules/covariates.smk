checkpoint prepare:
    """Check a study, compute its covariates, and write what decides each model's draws.

    A model's file is rewritten only if its content changes. That is what limits refits to the
    models that a change in data or settings touches.
    """
    input:
        run.repair("results/{study}/work/plan.json"),
        run.study_inputs,
        sources="results/{study}/work/sources.json",
    output:
        "results/{study}/work/plan.json",
    log:
        "results/{study}/logs/prepare.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        study=run.study_file,
        settings=run.preparation_settings,
        code=run.code_version,
        engine=run.engine.version,
    shell:
        wiring.job("prepare" " {params.study:q} {params.settings:q} {input.sources:q} {output:q}")


rule tabulate_covariates:
    input:
        run.repair("results/{unit}/tables/covariates.csv"),
        run.prepared,
    output:
        report(
            "results/{unit}/tables/covariates.csv",
            caption="../report/covariates.rst",
            category="{unit}",
            subcategory="Tables",
        ),
    log:
        "results/{unit}/logs/covariates.log",
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        wiring.job("tabulate_covariates {input:q} {output:q}")
