warning_of <- function(sent) {
  condition_of("warning", sent$message, sent$code, remedies = lapply(sent$remedies, simplified))
}

# Node refuses an unknown option, and suggests the nearest.
with_others <- function(options, ...) {
  if (...length() > sum(nzchar(...names()), na.rm = TRUE)) {
    refuse("invalid-option", 'Name each option after the covariates, and join these with c("a", "b").')
  }
  c(options, list(...))
}

check_frame <- function(data) {
  if (is.data.frame(data)) return()
  refuse("invalid-data", "The data must be a data frame, not ", class(data)[1], ".")
}

# The body of `estimate`, whose arguments the build writes from the description of the options.
run <- function(data, options, progress, call) {
  check_frame(data)
  on_progress <- if (is.function(progress)) progress
  if (isTRUE(progress)) {
    show <- function(line) cat("\r", formatC(line, width = -24), "\r", sep = "", file = stderr())
    on.exit(show(""))
    on_progress <- function(stage, fraction) {
      show(paste0(tools::toTitleCase(stage), "... ", floor(100 * fraction), "%"))
    }
  }
  encodings <- unname(lapply(data, encode))
  answer <- ask(
    "estimate", options,
    columns = unname(Map(describe, names(data), data, encodings)), rows = nrow(data),
    cells = lapply(encodings, `[[`, "cells"), on_progress = on_progress
  )
  result <- build(answer$fields, if (.row_names_info(data) > 0) row.names(data))
  result$warnings <- lapply(answer$warnings, warning_of)
  result$call <- call
  for (doubt in result$warnings) warning(doubt)
  structure(result, class = "bnnw_result", json = answer$json, summary = answer$summary)
}

json_of <- function(result) {
  if (!inherits(result, "bnnw_result")) {
    refuse("invalid-data", "This needs a result of estimate(), not ", class(result)[1], ".")
  }
  attr(result, "json")
}

contrast <- function(result, terms) {
  if (is.data.frame(terms)) {
    row_of <- function(row) Filter(Negate(is.na), lapply(terms, `[`, row))
    terms <- lapply(seq_len(nrow(terms)), row_of)
  }
  build(ask("contrast", list(terms = terms), result = json_of(result)))
}

sensitivity <- function(result, outcome_share, treatment_share, correlation = NULL, column = NULL,
                        group = NULL) {
  options <- list(
    outcome_share = outcome_share, treatment_share = treatment_share,
    correlation = correlation, column = column, group = group
  )
  build(ask("sensitivity", options, result = json_of(result)))
}

predict_effects <- function(result, data) {
  check_frame(data)
  encodings <- unname(lapply(data, encode))
  answer <- ask(
    "predictEffects", list(), result = json_of(result),
    columns = unname(Map(describe, names(data), data, encodings)), rows = nrow(data),
    cells = lapply(encodings, `[[`, "cells")
  )
  build(answer, if (.row_names_info(data) > 0) row.names(data))
}
