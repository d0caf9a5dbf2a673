# Every kind of study gives the JavaScript package's numbers, field by field.

snake <- function(name) gsub("([A-Z])", "_\\L\\1", name, perl = TRUE)

snake_keys <- function(value) {
  if (is.null(names(value))) return(value)
  stats::setNames(lapply(value, snake_keys), snake(names(value)))
}

holds <- function(ours, theirs) {
  if (is.null(theirs)) return(is.null(ours) || is.na(ours))
  if (!is.list(theirs)) return(isTRUE(mode(ours) == mode(theirs) && ours == theirs))
  if (!is.null(names(theirs))) {
    found <- snake(names(theirs))
    return(all(found %in% names(ours), unlist(Map(holds, ours[found], theirs))))
  }
  item <- function(at) {
    if (is.data.frame(ours)) lapply(ours, `[[`, at) else if (is.matrix(ours)) ours[at, ] else ours[[at]]
  }
  NROW(ours) == length(theirs) &&
    all(vapply(seq_along(theirs), function(at) holds(item(at), theirs[[at]]), TRUE))
}

test_that("each kind of study gives the package's numbers", {
  path <- Sys.getenv("BNNW_STUDIES")
  skip_if(!nzchar(path), '"npm test" writes the package\'s answers')
  for (case in jsonlite::read_json(path)) {
    data <- list2DF(lapply(case$data, function(cells) unlist(replace(cells, lengths(cells) == 0, NA))))
    fit <- suppressWarnings(do.call(estimate, c(list(data), snake_keys(case$options))))
    for (name in setdiff(names(case$result), "warnings")) {
      expect_true(holds(fit[[snake(name)]], case$result[[name]]), label = paste(case$name, name))
    }
    expect_identical(lapply(fit$warnings, `[[`, "code"), lapply(case$result$warnings, `[[`, "code"))
    if (!is.null(case$predicted)) expect_true(holds(predict_effects(fit, data), case$predicted))
    expect_false(holds(fit$effects[-1, ], case$result$effects))
    expect_false(anyDuplicated(tidy(fit)$term) > 0)
    expect_type(fit$effects$std_error, "double")
  }
})
