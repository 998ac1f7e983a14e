"""Carling, Jacobson, Lindé and Roszbach (2002): a duration model, VaR and IRB charges."""
