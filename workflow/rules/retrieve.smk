rule retrieve:
    """Find each outside file of a study, in a mirror or on the network."""
    input:
        run.repair("results/{study}/work/sources.json", freshness.is_whole_retrieval),
        run.study_inputs,
    output:
        "results/{study}/work/sources.json",
    log:
        "results/{study}/logs/retrieve.log",
    localrule: True  # compute nodes are often offline
    conda:
        "../../environment.yml"
    params:
        study=run.study_file,
        settings=run.retrieval_settings,
        code=run.code_version,
    shell:
        wiring.job("retrieve {params.study:q} {params.settings:q} {output:q}")
