# Builds the parts of a result, which Node has already sorted into tables, vectors and so on.

vector_of <- function(values, type) {
  values[lengths(values) == 0] <- NA
  mode <- switch(type, number = "double", boolean = "logical", "character")
  as.vector(unlist(values), mode)
}

# `row_names` are the input's own, if it has any, which values for each of its rows take.
build <- function(node, row_names = NULL) {
  if (!is.list(node)) return(if (is.integer(node)) as.double(node) else node)
  values <- node$values
  parts <- function() stats::setNames(lapply(values, build, row_names), unlist(node$names))
  switch(node$kind,
    vector = vector_of(values, node$type),
    rows = stats::setNames(vector_of(values, node$type), row_names),
    matrix = matrix(as.double(unlist(values)), nrow = length(values), byrow = TRUE),
    table = list2DF(parts()),
    parts()
  )
}

# Options that came as JSON, as a user would write them.
simplified <- function(value) {
  if (!is.list(value) || length(value) == 0) return(value)
  is_flat <- is.null(names(value)) && !any(vapply(value, is.list, TRUE))
  if (!is_flat) return(lapply(value, simplified))
  unlist(replace(value, lengths(value) == 0, NA))
}
