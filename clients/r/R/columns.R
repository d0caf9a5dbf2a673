# A data frame's columns as Node takes them: a description, and a double for each cell.

encoded <- function(type, cells, ...) list(about = list(type = type, ...), cells = as.double(cells))

coded <- function(type, values, levels) {
  levels <- levels[!is.na(levels)]
  encoded(type, match(values, levels) - 1, levels = I(enc2utf8(levels)))
}

# haven's numbers with labels are categories if every one of them has a label.
without_labels <- function(column) {
  labels <- attr(column, "labels")
  values <- replace(as.vector(unclass(column)), is.na(column), NA)
  if (!all(values %in% c(labels, NA))) return(values)
  factor(names(labels)[match(values, labels, incomparables = NA)], unique(names(labels)))
}

encode <- function(column) {
  if (inherits(column, "haven_labelled")) column <- without_labels(column)
  if (inherits(column, "integer64")) {
    # Doubles would merge long ids.
    digits <- as.character(column)
    column <- if (any(abs(as.double(digits)) >= 2^53, na.rm = TRUE)) digits else as.double(digits)
  }
  if (is.factor(column)) return(coded("factor", as.character(column), levels(column)))
  if (inherits(column, "Date")) return(encoded("date", column))
  if (inherits(column, "POSIXt")) {
    # By the clock of its own zone, so that a day is the one that the frame shows.
    time <- as.POSIXlt(column)
    seconds <- 3600 * time$hour + 60 * time$min + time$sec
    return(encoded("date", as.double(as.Date(time)) + seconds / 86400))
  }
  if (inherits(column, "difftime")) return(encoded("number", as.double(column, units = "days")))
  if (NCOL(column) == 1) {
    if (is.character(column)) return(coded("text", column, unique(as.vector(column))))
    if (is.logical(column)) return(encoded("boolean", column))
    if (is.numeric(column)) return(encoded("number", column))
  }
  holds <- if (NCOL(column) > 1) "several columns" else paste("values of type", typeof(column))
  encoded("other", rep(NA, NROW(column)), holds = holds)
}

describe <- function(name, column, encoding) {
  label <- attr(column, "label", exact = TRUE)
  has_label <- is.character(label) && length(label) == 1
  c(list(name = enc2utf8(name)), encoding$about, if (has_label) list(label = unname(label)))
}
