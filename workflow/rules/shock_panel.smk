"""The panel that carling2007 and alam2009 share: the user's, or a stand-in of its own."""

import csv

SHOCK_PANEL, SHOCK_INFO, SHOCK_MACRO = PANEL, INFO, MACRO
SHOCK_CONFIG = study.panel


def by_sni_ranges(panel):
    """`panel` with Table 6's clusters as sectors. Its first range starts at 0, "no code"."""
    with open(published("carling2007/table6"), encoding="utf-8") as file:
        groups = {
            row["cluster"]: ["-".join(end.zfill(5) for end in span.split("-")) for span in row["codes"].split()]
            for row in csv.DictReader(file)
        }
    first = next(iter(groups))
    settings = panel.model_dump()
    settings["columns"] |= {"sector": None, "industry_code": "sni"}
    settings["sectors"] = {"groups": groups, "missing": first, "other": first}
    return type(panel).model_validate(settings)


if study.panel.standin:
    SHOCK_PANEL = build("shock_panel/panel.parquet")
    SHOCK_INFO = build("shock_panel/info.json")
    SHOCK_MACRO = build("shock_panel/macro.parquet")
    SHOCK_CONFIG = by_sni_ranges(study.panel)
    SHOCK_TRUTH = build("raw/carling2007_truth.json")
    STANDIN_PURCHASES = build("raw/carling2007_input_output.csv")

    rule standin_carling2007:
        input:
            **code("codefault.standin.carling2007"),
            macro=build("raw/carling2002_macro.csv"),
            files=[
                calibration("carling2007"),
                calibration("carling2002"),
                *(published(f"carling2002/{name}") for name in ("text", "table1", "table2", "table5b")),
                *(published(f"carling2007/{name}") for name in ("text", "table4", "table6", "table6b", "tableA2")),
                *(published(f"alam2009/{name}") for name in ("text", "table1")),
            ],
        output:
            loans=build("raw/carling2007_loans.parquet"),
            purchases=STANDIN_PURCHASES,
            truth=SHOCK_TRUTH,
        params:
            **call("simulate", scale=study.standin.scale, seed=study.seed),
        log:
            log_of("standin_carling2007"),
        threads: 1
        resources:
            **uses(mem_mb=round(300 + 400 * study.standin.scale)),
        shell:
            STEP

    rule shock_panel:
        input:
            **code("codefault.data.step"),
            loans=build("raw/carling2007_loans.parquet"),
            macro_files=rules.panel.input.macro_files,
        output:
            panel=SHOCK_PANEL,
            info=SHOCK_INFO,
            macro=SHOCK_MACRO,
        params:
            **call("make_panel", config=SHOCK_CONFIG, macro=study.macro),
        log:
            log_of("shock_panel"),
        threads: 1
        resources:
            **uses(mem_mb=2000),
        shell:
            STEP


# The optional columns of SHOCK_PANEL.
SHOCK_ROLES = SHOCK_CONFIG.roles()
