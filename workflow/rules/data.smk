"""From raw files, the user's or the stand-in's, to the canonical panel."""

PANEL = build("panel/panel.parquet")
INFO = build("panel/info.json")
MACRO = build("panel/macro.parquet")


def raw_or_standin(file, key, standin):
    return build(f"raw/{standin}") if file is None else raw_file(file, key)


rule panel:
    input:
        **code("codefault.data.step"),
        loans=raw_or_standin(study.panel.file, "panel.file", "carling2002_loans.parquet"),
        macro_files=[
            raw_or_standin(series.file, f"macro.{name}.file", "carling2002_macro.csv")
            for name, series in study.macro.items()
        ],
    output:
        panel=PANEL,
        info=INFO,
        macro=MACRO,
    params:
        **call("make_panel", config=study.panel, macro=study.macro),
    log:
        log_of("panel"),
    threads: 1
    resources:
        **uses(mem_mb=2000),
    shell:
        STEP
