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
        code=run.code_version,
    shell:
        '"$BROODLINE_PYTHON" -Pm broodline.jobs {log:q} retrieve {input.study:q} {params.settings:q} {output:q}'
