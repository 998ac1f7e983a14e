"""The PDF, and what a run says when it ends."""

from codefault.pipeline.tex import find_engine, install_hint

DEFINITIONS = build("paper/definitions.tex")
PDF = str(study.output_dir / "paper/paper.pdf")
PAPER = PDF if find_engine() else DEFINITIONS


rule paper_definitions:
    input:
        **code("codefault.report.document"),
        cards=RULES.outputs("card"),
    output:
        definitions=DEFINITIONS,
    params:
        **call("definitions", papers=study.papers, left_out=RULES.left_out),
    log:
        log_of("paper_definitions"),
    threads: 1
    resources:
        **uses(mem_mb=200),
    shell:
        STEP


rule paper:
    input:
        **code("codefault.report.document"),
        sources=sorted(str(path) for path in Path("paper").rglob("*") if path.suffix in (".tex", ".bib")),
        definitions=DEFINITIONS,
        figures=[path for path in RULES.outputs("typeset") if path.endswith(".pdf")],
    output:
        pdf=PDF,
    params:
        **call("typeset"),
    log:
        log_of("paper"),
    threads: 1
    resources:
        **uses(mem_mb=500),
    shell:
        STEP


onsuccess:
    if not find_engine():
        print(install_hint(), file=sys.stderr)


onerror:
    # Snakemake's own account of a failed job buries the cause.
    print(*RULES.errors(), sep="\n", file=sys.stderr)
