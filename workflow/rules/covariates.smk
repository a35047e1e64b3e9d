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
