endings <- c(html = "html", htm = "html", md = "markdown", tex = "latex")

write_text <- function(text, path) writeBin(charToRaw(enc2utf8(as.character(text))), path)

report <- function(result, file = NULL, format = NULL, treatment = NULL, comparisons = list(),
                   source = NULL, code = NULL) {
  if (is.null(format)) format <- if (is.null(file)) "html" else endings[tolower(tools::file_ext(file))]
  if (anyNA(format)) {
    refuse("invalid-option", 'End "', file, '" in .html, .md or .tex, or give a format.')
  }
  if (inherits(comparisons, "bnnw_result")) comparisons <- list(comparisons)
  options <- list(
    format = format, treatment = treatment, comparisons = lapply(unname(comparisons), json_of),
    source = source, code = code
  )
  text <- ask("report", options, result = json_of(result))
  written <- structure(text, class = "bnnw_report", format = unname(format))
  if (is.null(file)) return(written)
  write_text(text, file)
  invisible(written)
}

print.bnnw_report <- function(x, ...) {
  # Jupyter calls this beside repr_html, and is not interactive.
  if (attr(x, "format") == "html" && interactive()) {
    path <- tempfile("report", fileext = ".html")
    write_text(x, path)
    getOption("viewer", utils::browseURL)(path)
  } else {
    cat(x)
  }
  invisible(x)
}

# A frame keeps the report's styles and the notebook's apart.
framed_report <- function(obj, ...) {
  if (attr(obj, "format") != "html") return(NULL)
  entities <- c("&" = "&amp;", '"' = "&quot;", "<" = "&lt;", ">" = "&gt;", "\n" = "&#10;")
  text <- as.character(obj)
  for (from in names(entities)) text <- gsub(from, entities[[from]], text, fixed = TRUE)
  style <- "width: 100%; height: 40em; border: 0; resize: vertical"
  paste0('<iframe title="Report" sandbox style="', style, '" srcdoc="', text, '"></iframe>')
}

knit_report <- function(x, ...) {
  switch(attr(x, "format"),
    html = knitr::asis_output(paste0("\n```{=html}\n", framed_report(x), "\n```\n")),
    markdown = knitr::asis_output(as.character(x)),
    print(x)
  )
}
