test_that("the usual methods agree with the tables", {
  fit <- quick(quantiles = 0.5, subgroups = list(column = "age", cuts = 0), seed = 2^31)
  terms <- c("mean TRUE vs FALSE", "quantile 0.5 TRUE vs FALSE")
  expect_identical(coef(fit), stats::setNames(fit$effects$estimate, terms))
  expect_identical(confint(fit, 1)[1, ], c("2.5 %" = fit$effects$lower[1], "97.5 %" = fit$effects$upper[1]))
  expect_error(confint(fit, level = 0.9), "confidence = 0.9", class = "bnnw_invalid_option")
  expect_identical(tidy(fit, "subgroups")$conf.high, fit$subgroups$upper)
  expect_output(print(fit), "of course on pay")
  expect_output(print(summary(fit)), "Balance")

  difference <- contrast(fit, data.frame(treatment = c(TRUE, FALSE), weight = c(1, -1)))
  expect_equal(difference$estimate, coef(fit)[[1]])
  share <- fit$sensitivity$robustness$value
  expect_equal(sensitivity(fit, share, share)$lower_bound, 0, tolerance = 1e-6)

  path <- tempfile(fileext = ".tex")
  report(fit, path)
  expect_true("\\begin{document}" %in% readLines(path))
  expect_match(knitr::knit_print(report(fit)), "<iframe [^<>]*&lt;h1[^<>]*></iframe>")
})

test_that("an error has our code and R's names", {
  error <- expect_error(quick(odds_bound = 2), 'Did you mean "odds_bounds"', class = "bnnw_error")
  expect_identical(error$code, "unknown-option")
  expect_error(estimate(study, "course", "pay", "age", "sex"), class = "bnnw_invalid_option")
})

test_that("a warning has our code, and a remedy that runs", {
  data <- study
  data$age[1:20] <- -999
  doubt <- expect_warning(quick(data), "missing_codes = list\\(age = c\\(-999\\)\\)", class = "bnnw_outlier")
  expect_length(do.call(quick, c(list(data), doubt$remedies[[1]]$options))$warnings, 0)
})

test_that("progress rises to the end", {
  seen <- numeric()
  quick(progress = function(stage, fraction) seen <<- c(seen, fraction))
  expect_false(is.unsorted(seen))
  expect_identical(range(seen), c(0, 1))
})

test_that("an interrupt ends Node, and removes the private files", {
  skip_on_os("windows")
  folders <- function() list.files(tempdir(), "^bnnw", full.names = TRUE)
  interrupt <- function(...) {
    modes <<- format(file.mode(folders()))
    tools::pskill(Sys.getpid(), tools::SIGINT)
    Sys.sleep(10)
  }
  modes <- NULL
  expect_true(tryCatch(quick(repeats = 20, progress = interrupt), interrupt = function(...) TRUE))
  expect_identical(modes, "700")
  expect_length(folders(), 0)
  expect_length(ps::ps_children(ps::ps_handle()), 0)
})

test_that("without Node it says how to get one", {
  Sys.setenv(BNNW_NODE = "no-such-node")
  on.exit(Sys.unsetenv("BNNW_NODE"))
  expect_error(estimate(study, "course", "pay", "age"), "nodejs.org", class = "bnnw_unsupported_runtime")
})
