# Makes the reference values in test_vecmx.py. The argument is statsmodels' macrodata.csv.
library(urca)
options(digits = 10)
data <- read.csv(commandArgs(TRUE)[1])
full <- ca.jo(log(data[c("realcons", "realinv", "realgdp", "realgovt")]), type = "trace",
              ecdet = "trend", K = 2, spec = "transitory")
print(rev(full@teststat))
print(rev(full@cval[, "5pct"]))
# With the last two variables' adjustment restricted to zero, they are weakly exogenous.
partial <- alrtest(full, A = diag(4)[, 1:2], r = 1)
print(partial@lambda[1:2])
print(partial@V[, 1])
