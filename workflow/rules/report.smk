rule assess:
    """Work out every answer from the saved draws, and write every table."""
    input:
        run.drawing_inputs,
    output:
        assessment="results/{unit}/work/assessment.json",
        evidence="results/{unit}/work/evidence.json",
    log:
        "results/{unit}/logs/assess.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=wiring.growing(1500),
        runtime=wiring.growing(15),
    params:
        code=run.code_version,
    shell:
        wiring.job("assess {output.assessment:q}")


rule present:
    """Draw the figures and lay out the report, from the assessment."""
    input:
        "results/{unit}/work/evidence.json",
    output:
        page="results/{unit}/work/page.json",
        figures=report(
            update(directory("results/{unit}/figures")),  # those that have not changed stay
            patterns=["{figure}.png"],
            caption="../report/figure.rst",
            category="{unit}",
            subcategory="Figures",
        ),
    log:
        "results/{unit}/logs/present.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=wiring.growing(1500),
        runtime=wiring.growing(15),
    params:
        code=run.code_version,
    shell:
        wiring.job("present {output.page:q}")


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
        wiring.job("write_report {input.page:q}")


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
        wiring.job("write_index {output:q}")


rule word:
    """Each report as a Word file. Not part of the default run."""
    input:
        expand("results/{unit}/report.docx", unit=run.studies),
        "results/index.html",


rule excel:
    """The tables that a manager uses, as a workbook. Not part of the default run."""
    input:
        expand("results/{unit}/results.xlsx", unit=run.studies),
        "results/index.html",


rule pdf:
    """Each figure as PDF, for studies that say `pdf: false`. Not part of the default run."""
    input:
        expand("results/{unit}/work/pdf.txt", unit=run.studies),
        "results/index.html",


rule write_pdf:
    input:
        run.pdf_inputs,
    output:
        "results/{unit}/work/pdf.txt",
    log:
        "results/{unit}/logs/pdf.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=wiring.growing(1500),
        runtime=wiring.growing(15),
    shell:
        wiring.job("write_pdf {output:q}")


rule write_word:
    input:
        "results/{unit}/report.html",
    output:
        "results/{unit}/report.docx",
    log:
        "results/{unit}/logs/word.log",
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        wiring.job("write_word {output:q}")


rule write_excel:
    input:
        "results/{unit}/report.html",
    output:
        "results/{unit}/results.xlsx",
    log:
        "results/{unit}/logs/excel.log",
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        wiring.job("write_excel {output:q}")
