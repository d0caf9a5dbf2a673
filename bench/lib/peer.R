# Answers each line [peer, seed, file] with the average effect and its 95% interval.
# The file is the one that bench/lib/columns.mjs writes.

peers <- list(
  grf = function(x, treated, y, seed) {
    forest <- grf::causal_forest(x, y, treated, num.trees = 1000, num.threads = 1, seed = seed)
    effect <- suppressWarnings(grf::average_treatment_effect(forest))
    effect[["estimate"]] + c(0, -1, 1) * qnorm(0.975) * effect[["std.err"]]
  },
  # The status and the horizon are the first columns. It gives the restricted mean free of any event.
  survival = function(x, treated, y, seed) {
    forest <- grf::causal_survival_forest(
      x[, -(1:2)], y, treated, as.numeric(x[, 1] > 0),
      horizon = x[1, 2], num.threads = 1, seed = seed
    )
    effect <- suppressWarnings(grf::average_treatment_effect(forest))
    effect[["estimate"]] + c(0, -1, 1) * qnorm(0.975) * effect[["std.err"]]
  },
  bart = function(x, treated, y, seed) {
    set.seed(seed)
    fit <- function(...) dbarts::bart(..., ntree = 200, ndpost = 500, nskip = 300, verbose = FALSE)
    x <- cbind(x, colMeans(pnorm(fit(x, treated)$yhat.train)))
    outcome <- fit(unname(cbind(x, treated)), y, unname(cbind(x, 1 - treated)))
    draws <- (outcome$yhat.train - outcome$yhat.test) %*% (2 * treated - 1) / length(y)
    c(mean(draws), quantile(draws, c(0.025, 0.975)))
  }
)

versions <- sprintf("grf %s, dbarts %s", packageVersion("grf"), packageVersion("dbarts"))
input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  request <- scan(text = gsub("^\\[|\\]$", "", line), what = "", sep = ",", quiet = TRUE)
  values <- readBin(request[3], "double", file.size(request[3]) / 8)
  columns <- matrix(values[-(1:2)], nrow = values[1])
  spent <- system.time(
    found <- peers[[request[1]]](columns[, -(1:2)], columns[, 1], columns[, 2], as.integer(request[2]))
  )
  cat(sprintf(
    '{"estimate":%.8g,"lower":%.8g,"upper":%.8g,"seconds":%.3f,"versions":"%s"}\n',
    found[1], found[2], found[3], spent[["user.self"]] + spent[["sys.self"]], versions
  ))
  flush(stdout())
}
