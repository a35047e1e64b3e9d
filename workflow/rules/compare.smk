rule compare:
    """Rank a study's models, reading only the summaries of each fit, and tabulate their covariates."""
    input:
        run.repair("results/{unit}/work/comparison.json"),
        unpack(run.comparison_inputs),
    output:
        verdict="results/{unit}/work/comparison.json",
        comparison=report(
            "results/{unit}/tables/model_comparison.csv",
            caption="../report/comparison.rst",
            category="{unit}",
            subcategory="Tables",
        ),
        parameters=report(
            "results/{unit}/tables/parameters.csv",
            caption="../report/parameters.rst",
            category="{unit}",
            subcategory="Tables",
        ),
        covariates=report(
            "results/{unit}/tables/covariates.csv",
            caption="../report/covariates.rst",
            category="{unit}",
            subcategory="Tables",
        ),
    log:
        "results/{unit}/logs/compare.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        code=run.code_version,
    shell:
        wiring.job("compare {output.verdict:q}")


checkpoint await_ranking:
    """The ranking decides which models are refitted.

    Snakemake goes over all its jobs after each checkpoint, so only what has refits passes through this one.
    """
    input:
        run.repair("results/{unit}/work/ranked", Path.is_file),
        "results/{unit}/work/comparison.json",
    output:
        touch("results/{unit}/work/ranked"),
    localrule: True


rule rescore:
    """Make the leave-one-out refits that a model went without while it had no rival."""
    input:
        run.repair("results/{unit}/work/rescores/{model}.json", receipts.is_whole_sample),
        unpack(run.fit_inputs),
        fit="results/{unit}/fits/{model}.nc",
    output:
        "results/{unit}/work/rescores/{model}.json",
    log:
        "results/{unit}/logs/rescore/{model}.log",
    conda:
        "../../environment.yml"
    threads: run.fit_threads
    resources:
        mem_mb=run.fit_memory,
        runtime=run.fit_minutes,
    shell:
        wiring.job("rescore {input.job:q} {threads} {input.fit:q} {output:q}")


rule score_fold:
    """K-fold cross-validation. Folds are many, so each takes one core."""
    input:
        run.repair("results/{unit}/work/folds/{model}.{fold}.{folds}.json", receipts.is_whole_sample),
        unpack(run.fit_inputs),
        fit="results/{unit}/fits/{model}.nc",
    output:
        r"results/{unit}/work/folds/{model}.{fold,\d+}.{folds,\d+}.json",
    log:
        "results/{unit}/logs/fold/{model}.{fold}.{folds}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=run.fit_memory,
        runtime=run.fit_minutes,
    shell:
        wiring.job(
            "score_fold {input.job:q} {threads}"
            " {input.fit:q} {wildcards.fold} {wildcards.folds} {output:q}"
        )


rule hindcast:
    """Refit a model to the data before a year, for a hindcast or a review."""
    input:
        run.repair("results/{unit}/work/hindcasts/{model}.{year}.json", receipts.is_whole_sample),
        unpack(run.fit_inputs),
        fit="results/{unit}/fits/{model}.nc",  # the refit starts from it
    output:
        "results/{unit}/work/hindcasts/{model}.{year}.json",
    log:
        "results/{unit}/logs/hindcast/{model}.{year}.log",
    conda:
        "../../environment.yml"
    threads: run.fit_threads
    resources:
        mem_mb=run.fit_memory,
        runtime=run.fit_minutes,
    shell:
        wiring.job("hindcast" " {input.job:q} {threads} {wildcards.year} {output:q}")


rule replicate:
    """Set a published study's figures beside ours."""
    input:
        run.repair("results/{unit}/work/replication.json"),
        unpack(run.compared),
        reviews=run.reviews,
    output:
        rows="results/{unit}/work/replication.json",
        table=report(
            "results/{unit}/tables/replication.csv",
            caption="../report/replication.rst",
            category="{unit}",
            subcategory="Tables",
        ),
    log:
        "results/{unit}/logs/replicate.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=wiring.growing(1000),
        runtime=wiring.growing(10),
    params:
        code=run.code_version,
    shell:
        wiring.job("replicate {output.rows:q}")
