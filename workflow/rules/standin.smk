# Draft: rule standin_carling2002 writes build("raw/carling2002_loans.parquet") and
# build("raw/carling2002_macro.csv").
