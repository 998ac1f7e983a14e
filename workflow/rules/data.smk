# Draft: rule `panel` writes these three files. Where study.panel.standin, it reads
# build("raw/carling2002_loans.parquet") and build("raw/carling2002_macro.csv"); otherwise
# raw_file(study.panel.file, "panel.file") and each macro series' raw_file(...).
PANEL = build("panel/panel.parquet")
INFO = build("panel/info.json")
MACRO = build("panel/macro.parquet")
