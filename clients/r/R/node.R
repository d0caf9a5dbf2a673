get_node <- paste(
  'bnnw needs Node 20 or later. Install it from https://nodejs.org or with "conda install nodejs",',
  "and put it on PATH or name it in BNNW_NODE."
)

# Its classes, such as bnnw_poor_overlap, let a handler pick one code.
condition_of <- function(kind, message, code, ...) {
  classes <- c(paste0("bnnw_", c(gsub("-", "_", code), kind)), kind, "condition")
  structure(list(message = message, call = NULL, code = code, ...), class = classes)
}

refuse <- function(code, ...) stop(condition_of("error", paste0(...), code))

find_node <- function() {
  name <- Sys.getenv("BNNW_NODE")
  if (!nzchar(name)) name <- "node"
  path <- unname(Sys.which(name))
  if (!nzchar(path)) refuse("unsupported-runtime", 'There is no program "', name, '". ', get_node)
  path
}

# An option's value as JSON can hold it. Node decides whether one value stands for a list of one.
plain <- function(value) {
  if (is.null(value)) return(NULL)
  if (inherits(value, "POSIXt")) value <- sub("T00:00:00$", "", format(value, "%Y-%m-%dT%H:%M:%S"))
  if (is.factor(value) || inherits(value, "Date")) value <- as.character(value)
  if (is.data.frame(value) || !(is.list(value) || is.atomic(value))) {
    refuse("invalid-option", "An option cannot hold a ", class(value)[1], ". Give names in quotes.")
  }
  # c(min = 30) is meant as a list, but names on text or on quantile()'s values are incidental.
  is_record <- is.numeric(value) && length(names(value)) > 0 && all(grepl("^[a-z]", names(value)))
  if (is.list(value) || is_record) return(lapply(value, plain))
  if (any(is.infinite(value))) {
    refuse("invalid-option", "An option cannot hold Inf. Leave out the end of a range that is open.")
  }
  unname(value)
}

write_request <- function(path, request, cells) {
  header <- jsonlite::toJSON(request, auto_unbox = TRUE, null = "null", na = "null", digits = I(17))
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeBin(charToRaw(enc2utf8(paste0(header, "\n"))), connection)
  for (column in cells) writeBin(column, connection, size = 8, endian = "little")
}

# Node's answer. However this ends, an interrupt included, the process and the files go with it.
ask <- function(call, options, ..., cells = list(), on_progress = NULL) {
  program <- find_node()
  folder <- tempfile("bnnw")
  dir.create(folder, mode = "0700")
  on.exit(unlink(folder, recursive = TRUE))
  input <- file.path(folder, "request")
  log <- file.path(folder, "log")
  write_request(input, list(call = call, language = "r", options = plain(options), ...), cells)

  bridge <- system.file("runtime", "bridge.js", package = "bnnw", mustWork = TRUE)
  node <- processx::process$new(
    program, bridge,
    stdin = input, stdout = "|", stderr = log, encoding = "UTF-8"
  )
  on.exit(node$kill(), add = TRUE, after = FALSE)
  while (node$is_incomplete_output()) {
    node$poll_io(200)
    for (line in grep("^[{].*[}]$", node$read_output_lines(), value = TRUE, perl = TRUE)) {
      event <- jsonlite::parse_json(line)
      if (!is.null(event$answer)) return(event$answer)
      if (!is.null(event$error)) refuse(event$error$code, event$error$message)
      if (!is.null(on_progress)) on_progress(event$progress$stage, event$progress$fraction)
    }
  }
  node$wait()
  refuse(
    "internal", "Node ended with status ", node$get_exit_status(), " and no answer. ", get_node, "\n",
    paste(utils::tail(readLines(log, warn = FALSE), 20), collapse = "\n")
  )
}
