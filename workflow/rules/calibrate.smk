rule calibrate:
    """Simulation-based calibration and the power study. Not part of the default run."""
    input:
        "results/_calibration/report.html",


rule judge_calibration:
    input:
        run.repair("results/_calibration/report.html"),
        expand("results/_calibration/work/{batch}.json", batch=run.calibration_batches),
    output:
        "results/_calibration/report.html",
    log:
        "results/_calibration/logs/report.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        code=run.code_version,
    shell:
        wiring.job("judge_calibration {input:q} {output:q}")


checkpoint find_engine:
    """Name the program to calibrate, where the jobs run: that may be in a conda environment."""
    input:
        run.repair("results/_calibration/work/engine.json"),
    output:
        "results/_calibration/work/engine.json",
    log:
        "results/_calibration/logs/engine.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        engine=run.engine.name,
        version=run.engine.version,
        code=run.code_version,
    shell:
        wiring.job("find_engine {params.engine} {output:q}")


rule simulate_and_fit:
    input:
        run.repair("results/_calibration/work/{batch}.json", receipts.is_whole_sample),
        run.calibration_program,
    output:
        "results/_calibration/work/{batch,[a-z]+_[0-9._]+}.json",
    log:
        "results/_calibration/logs/{batch}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=wiring.growing(600),
        runtime=wiring.growing(20),
    params:
        settings=run.fitting_settings,
    shell:
        wiring.job("simulate_and_fit {input:q} {params.settings:q} {output:q}")
