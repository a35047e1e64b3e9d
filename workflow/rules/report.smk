rule assess:
    """Work out every answer from the saved draws, and write every table."""
    input:
        run.repair("results/{unit}/work/assessment.json"),
        run.assessment_inputs,
    output:
        assessment="results/{unit}/work/assessment.json",
        evidence="results/{unit}/work/evidence.json",
    log:
        "results/{unit}/logs/assess.log",
    group:
        run.report_group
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
        run.repair("results/{unit}/work/page.json", after=["results/{unit}/work/assessment.json"]),
        "results/{unit}/work/assessment.json",
        run.drawing,
        run.population_pages,
    output:
        page="results/{unit}/work/page.json",
        # Snakemake empties an output folder before its job, and figures/ may hold a user's own files.
        # So an empty folder stands in for it, and leads Snakemake's own report to the figures.
        gallery=report(
            directory("results/{unit}/work/gallery"),
            patterns=["../../figures/{figure}.png"],
            caption="../report/figure.rst",
            category="{unit}",
            subcategory="Figures",
        ),
    log:
        "results/{unit}/logs/present.log",
    group:
        run.report_group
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
        run.repair(
            "results/{unit}/report.html",
            after=["results/{unit}/work/page.json", "results/{unit}/work/wording.json"],
        ),
        "results/{unit}/work/page.json",
        run.wording,
        run.season_page,
        run.population_reports,
    output:
        "results/{unit}/report.html",
    log:
        "results/{unit}/logs/report.log",
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        wiring.job("write_report {output:q}")


rule write_index:
    input:
        run.repair("results/index.html"),
        expand("results/{unit}/report.html", unit=run.studies),
    output:
        "results/index.html",
    log:
        "results/.index.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        orphaned=run.orphaned,
    shell:
        wiring.job("write_index {output:q}")


rule tables:
    """Every table, with no figure and no report."""
    input:
        expand("results/{unit}/work/assessment.json", unit=run.studies),
        run.seasons,


rule word:
    """Each report as a Word file. Not part of the default run."""
    input:
        expand("results/{unit}/report.docx", unit=run.studies),
        "results/index.html",


rule memo:
    """A memo of at most four pages for each report, as a Word file. Not part of the default run."""
    input:
        expand("results/{unit}/memo.docx", unit=run.studies),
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
        run.repair(
            "results/{unit}/work/pdf.txt",
            after=["results/{unit}/work/page.json", "results/{unit}/work/season_page.json"],
        ),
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
        run.repair("results/{unit}/report.docx"),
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


rule write_memo:
    input:
        run.repair("results/{unit}/memo.docx"),
        "results/{unit}/report.html",
    output:
        "results/{unit}/memo.docx",
    log:
        "results/{unit}/logs/memo.log",
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        wiring.job("write_memo {output:q}")


rule write_excel:
    input:
        run.repair("results/{unit}/results.xlsx"),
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
