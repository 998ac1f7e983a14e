rule carling2007:
    input:
        exhibits_of("carling2007"),
