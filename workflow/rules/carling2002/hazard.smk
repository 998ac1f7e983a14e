"""The duration model: its fits, its stability and the losses under macro scenarios."""


rule carling2002_fit:
    input:
        **code("codefault.papers.carling2002.fit"),
        panel=PANEL,
        info=INFO,
    output:
        estimates=build("carling2002/estimates.json"),
        predictions=build("carling2002/predictions.parquet"),
    params:
        **call("fit", model=study.carling2002.model),
    log:
        log_of("carling2002_fit"),
    threads: 1
    resources:
        **uses(mem_mb=1000),
    shell:
        STEP
