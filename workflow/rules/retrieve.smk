checkpoint retrieve:
    """Find each outside file of a study, in a mirror or on the network."""
    input:
        unpack(run.retrieval_inputs),
    output:
        "results/{study}/work/sources.json",
    log:
        "results/{study}/logs/retrieve.log",
    localrule: True  # compute nodes are often offline
    conda:
        "../../environment.yml"
    params:
        settings=run.retrieval_settings,
        # Snakemake passes over a checkpoint whose parameters alone changed, if it follows one that
        # is up to date. So all that reruns `prepare` must rerun this too.
        code=run.code_version,
        preparation=run.preparation_settings,
        engine=run.engine.version,
    shell:
        wiring.job("retrieve {input.study:q} {params.settings:q} {output:q}")
