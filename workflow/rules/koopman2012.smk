rule koopman2012:
    input:
        exhibits_of("koopman2012"),
