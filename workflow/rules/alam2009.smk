rule alam2009:
    input:
        exhibits_of("alam2009"),
