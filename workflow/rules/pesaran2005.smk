rule pesaran2005:
    input:
        exhibits_of("pesaran2005"),
