"""Carling, Rönnegård and Roszbach (2007): industry shocks in a duration model."""
