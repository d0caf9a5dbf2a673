print.bnnw_result <- function(x, digits = 4, ...) {
  cat(strsplit(attr(x, "summary"), "\n\n[^\n]+\n=+\n")[[1]][1], "\n\n", sep = "")
  filled <- Filter(function(column) !all(is.na(column)), x$effects)
  print(filled, digits = digits, row.names = FALSE)
  invisible(x)
}

summary.bnnw_result <- function(object, ...) {
  structure(attr(object, "summary"), class = "bnnw_summary")
}

print.bnnw_summary <- function(x, ...) {
  cat(x)
  invisible(x)
}

# A name for each row, such as "quantile 0.5 yes vs no", from the columns before its estimate.
terms_of <- function(table) {
  keys <- table[seq_len(match("estimate", names(table)) - 1)]
  is_said <- function(name) name != "outcome" || length(unique(keys[[name]])) > 1
  keys <- keys[Filter(is_said, setdiff(names(keys), c("rows", "reference")))]
  if (length(table[["reference"]]) > 0) {
    keys$reference <- ifelse(is.na(table$reference), NA, paste("vs", table$reference))
  }
  words <- function(row) unlist(lapply(keys, function(key) as.character(key[row])))
  vapply(seq_len(nrow(table)), function(row) paste(stats::na.omit(words(row)), collapse = " "), "")
}

check_level <- function(result, level) {
  if (isTRUE(all.equal(level, result$settings$confidence))) return()
  refuse(
    "invalid-option", "The intervals are for a confidence of ", result$settings$confidence,
    ". Estimate again with confidence = ", level, "."
  )
}

coef.bnnw_result <- function(object, ...) {
  stats::setNames(object$effects$estimate, terms_of(object$effects))
}

confint.bnnw_result <- function(object, parm, level = object$settings$confidence, ...) {
  check_level(object, level)
  limits <- cbind(object$effects$lower, object$effects$upper)
  dimnames(limits) <- list(terms_of(object$effects), paste(50 + c(-50, 50) * level, "%"))
  if (missing(parm)) limits else limits[parm, , drop = FALSE]
}

tidy.bnnw_result <- function(x, table = "effects", conf.level = x$settings$confidence, ...) {
  check_level(x, conf.level)
  tables <- Filter(function(part) is.data.frame(part) && "estimate" %in% names(part), unclass(x))
  if (!isTRUE(table %in% names(tables))) {
    refuse("invalid-option", "The table must be one of ", toString(names(tables)), ".")
  }
  rows <- tables[[table]]
  if (is.null(rows[["term"]])) rows <- cbind(term = terms_of(rows), rows)
  usual <- c(
    std_error = "std.error", lower = "conf.low", upper = "conf.high", p_value = "p.value",
    adjusted_p_value = "adj.p.value"
  )
  stats::setNames(rows, ifelse(names(rows) %in% names(usual), usual[names(rows)], names(rows)))
}

weights.bnnw_result <- function(object, ...) object$weights

nobs.bnnw_result <- function(object, ...) object$rows$used
