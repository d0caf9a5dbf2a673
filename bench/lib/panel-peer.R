# Answers each line [file] with the overall effect by did's doubly robust estimator. The file is the
# one that bench/lib/columns.mjs writes: first treated time, outcome, unit, time and covariates.

input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  path <- scan(text = gsub("^\\[|\\]$", "", line), what = "", quiet = TRUE)
  values <- readBin(path, "double", file.size(path) / 8)
  panel <- as.data.frame(matrix(values[-(1:2)], nrow = values[1]))
  fit <- did::att_gt(
    "V2", "V4", "V3", "V1", xformla = reformulate(names(panel)[-(1:4)]), data = panel,
    est_method = "dr", bstrap = FALSE, cband = FALSE
  )
  overall <- did::aggte(fit, "simple", bstrap = FALSE, cband = FALSE)
  limits <- overall$overall.att + c(-1, 1) * qnorm(0.975) * overall$overall.se
  cat(sprintf(
    '{"estimate":%.8g,"lower":%.8g,"upper":%.8g,"version":"%s"}\n',
    overall$overall.att, limits[1], limits[2], packageVersion("did")
  ))
  flush(stdout())
}
