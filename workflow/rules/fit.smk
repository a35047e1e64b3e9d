from broodline.pipeline import builds

builds.share_through(run.settings.program_cache)


rule compile:
    """Build a Stan program. The name holds a checksum of it, its includes and the engine."""
    output:
        "results/.programs/{build}",
    log:
        "results/.programs/logs/{build}.log",
    wildcard_constraints:
        build=rf"{wiring.NAME}(\.exe)?",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=builds.memory,
        runtime=wiring.growing(30),
    params:
        notice=builds.notice,
    message:
        "{params.notice}"
    shell:
        wiring.job("compile {output:q}")


rule trial:
    """Fit a plain model briefly, to settle how all of a study's models take its data."""
    input:
        run.repair("results/{unit}/work/changes.json", receipts.is_whole_sample),
        unpack(run.trial_inputs),
    output:
        "results/{unit}/work/changes.json",
    log:
        "results/{unit}/logs/trial.log",
    conda:
        "../../environment.yml"
    threads: run.fit_threads
    resources:
        mem_mb=run.fit_memory,
        runtime=run.fit_minutes,
    shell:
        wiring.job("trial {input.job:q} {threads} {output:q}")


rule fit:
    """Sample one model until it converges, and score it by leave-one-out."""
    input:
        run.repair("results/{unit}/fits/{model}.nc", receipts.is_whole_sample),
        unpack(run.fit_inputs),
    output:
        "results/{unit}/fits/{model}.nc",
    log:
        "results/{unit}/logs/fit/{model}.log",
    conda:
        "../../environment.yml"
    threads: run.fit_threads
    resources:
        mem_mb=run.fit_memory,
        runtime=run.fit_minutes,
    shell:
        wiring.job("fit {input.job:q} {threads} {output:q}")
