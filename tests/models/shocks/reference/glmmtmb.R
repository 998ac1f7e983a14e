# Simulates counts.csv and writes glmmTMB's estimates on it to glmmtmb.csv. Run in this folder:
#   Rscript glmmtmb.R
# Made with glmmTMB 1.1.5.
library(glmmTMB)
set.seed(1)

# Twenty periods by three sectors, with a few empty cells, and small enough cells that the
# log-determinant matters.
data <- expand.grid(grade = 1:4, period = 1:20, sector = c("a", "b", "c"))
data$x <- round(rnorm(nrow(data)), 2)
data$macro <- round(rnorm(20), 2)[data$period]
data$firms <- rpois(nrow(data), 40)
shocks <- matrix(rnorm(60), 20) %*% chol(matrix(c(3, 1, 1, 1, 2, 0.5, 1, 0.5, 4) / 10, 3))
shocks <- apply(shocks, 2, stats::filter, 0.5, method = "recursive")
eta <- -3 + 0.5 * data$x + 0.3 * data$macro + shocks[cbind(data$period, data$sector)]
data$defaults <- rbinom(nrow(data), data$firms, plogis(eta))
data <- data[!(data$sector == "b" & data$period %in% c(1, 2, 11)), -1]
write.csv(data, "counts.csv", row.names = FALSE, quote = FALSE)

data$time <- factor(data$period)
terms <- c(
  sid = "(1 | time:sector)", nic = "diag(0 + sector | time)", gis = "us(0 + sector | time)",
  ar1 = "ar1(0 + time | sector)", period = "(1 | time)", sector = "(1 | sector)"
)

# The covariance's lower triangle, by row, and the persistence, from glmmTMB's parameters.
natural <- function(theta, structure) {
  if (structure == "ar1") return(c(exp(2 * theta[1]), theta[2] / sqrt(1 + theta[2]^2)))
  if (structure != "gis") return(exp(2 * theta))
  factor <- diag(3)
  factor[lower.tri(factor)] <- theta[4:6]
  covariance <- cov2cor(tcrossprod(factor)) * tcrossprod(exp(theta[1:3]))
  covariance[upper.tri(covariance, diag = TRUE)]
}

rows <- list()
for (link in c("cloglog", "logit", "probit")) for (structure in names(terms)) {
  formula <- paste("cbind(defaults, firms - defaults) ~ x + macro +", terms[structure])
  fit <- glmmTMB(as.formula(formula), data, family = binomial(link))
  stopifnot(fit$fit$convergence == 0, fit$sdr$pdHess)
  theta <- fit$fit$par[-(1:3)]
  spread <- fit$sdr$cov.fixed
  slopes <- numDeriv::jacobian(natural, theta, structure = structure)
  # The shocks of period 20, or each sector's constant one, with glmmTMB's own errors.
  modes <- as.data.frame(ranef(fit))
  modes <- modes[structure == "sector" | grepl("^20(:|$)", modes$grp) | modes$term == "time20", ]
  add <- function(quantity, value, error) {
    rows[[length(rows) + 1]] <<- data.frame(
      link, structure, quantity, value = signif(value, 9), error = signif(error, 6)
    )
  }
  add("llf", as.numeric(logLik(fit)), NA)
  add("aic", AIC(fit), NA)
  add("params", fixef(fit)$cond, sqrt(diag(spread))[1:3])
  add("covariance", natural(theta, structure),
      sqrt(diag(slopes %*% spread[-(1:3), -(1:3)] %*% t(slopes))))
  add("shocks", modes$condval, modes$condsd)
}
write.csv(do.call(rbind, rows), "glmmtmb.csv", row.names = FALSE, quote = FALSE)
