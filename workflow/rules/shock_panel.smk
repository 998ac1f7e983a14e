"""The panel that carling2007 and alam2009 share."""
