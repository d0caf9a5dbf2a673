# Answers each line [question, seed, file] with grf's causal forest, at its defaults on one thread.
# The file is the one that bench/lib/columns.mjs writes.

questions <- list(
  effects = function(x, y, treated, seed) {
    predict(grf::causal_forest(x, y, treated, num.threads = 1, seed = seed))$predictions
  },
  # A trial's AUTOC and its standard error: ranked from the odd rows, and judged on the even ones.
  area = function(x, y, treated, seed) {
    odd <- seq_along(y) %% 2 == 1
    forest <- function(rows) {
      grf::causal_forest(
        x[rows, ], y[rows], treated[rows],
        W.hat = mean(treated), num.threads = 1, seed = seed
      )
    }
    ranking <- predict(forest(odd), x[!odd, ], num.threads = 1)$predictions
    area <- grf::rank_average_treatment_effect(forest(!odd), ranking)
    c(area$estimate, area$std.err)
  }
)

input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  request <- scan(text = gsub("^\\[|\\]$", "", line), what = "", sep = ",", quiet = TRUE)
  values <- readBin(request[3], "double", file.size(request[3]) / 8)
  columns <- matrix(values[-(1:2)], nrow = values[1])
  ask <- questions[[request[1]]]
  spent <- system.time(
    found <- ask(columns[, -(1:2)], columns[, 2], columns[, 1], as.integer(request[2]))
  )
  cat(sprintf(
    '{"values":[%s],"seconds":%.3f,"version":"grf %s"}\n', toString(sprintf("%.8g", found)),
    spent[["user.self"]] + spent[["sys.self"]], packageVersion("grf")
  ))
  flush(stdout())
}
