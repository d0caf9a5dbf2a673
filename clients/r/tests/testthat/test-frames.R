test_that("any name serves for a column", {
  data <- stats::setNames(study, c("--course", 'pay, "net"', " l'\u00e2ge, en\\ann\u00e9es "))
  fit <- quick(data, names(data)[1], names(data)[2], names(data)[3])
  expect_identical(coef(fit), coef(quick()))
  expect_identical(fit$settings$covariates, names(data)[3])
})

test_that("factors keep their order, and text its words", {
  data <- study
  data$course <- factor(rows %% 3, 0:3, c("zinc", "iron", "copper", "unused"))
  data$country <- replace(ifelse(rows %% 2, "NA", "ZA"), 1:3, c(NA, "", " "))
  data$smokes <- structure(rows %% 4 %/% 2, labels = c(never = 0, daily = 1), class = "haven_labelled")
  attr(data$pay, "label") <- "Monthly pay"
  fit <- quick(data)
  expect_identical(fit$responses$treatment, c("zinc", "iron", "copper"))
  columns <- split(fit$sample$covariates, fit$sample$covariates$column)
  expect_identical(columns$country$levels[[1]]$level, c("NA", "ZA"))
  expect_identical(sum(columns$country$missing[[1]]), 3)
  expect_identical(columns$smokes$levels[[1]]$level, c("never", "daily"))
  expect_identical(fit$settings$labels, list(pay = "Monthly pay"))
})

test_that("values by row line up with the input", {
  data <- study[300:1, ]
  data$course[c(4, 11)] <- NA
  fit <- quick(data)
  expect_identical(which(is.na(weights(fit))), c("297" = 4L, "290" = 11L))
  treated <- which(data$course)
  expect_equal(weighted.mean(data$pay[treated], weights(fit)[treated]), fit$responses$estimate[2])
  expect_identical(nobs(fit), 298)
})

test_that("dates and durations are days", {
  days <- (rows * 7) %% 30
  data <- study
  data$seen <- as.POSIXct("2024-01-01", tz = "Asia/Tokyo") + 86400 * days
  data$born <- as.Date("1960-01-01") + rows %% 28
  data$stay <- as.difftime(36 * (rows %% 2), units = "hours")
  fit <- quick(data, where = list(seen = list(min = as.Date("2024-01-11"))))
  expect_identical(!is.na(weights(fit)), days >= 10)
  own <- days >= 10 & data$course
  means <- stats::setNames(sapply(fit$sample$covariates$means, `[`, 2), fit$sample$covariates$column)
  expect_equal(means[["seen"]], 19723 + mean(days[own]))
  expect_equal(means[["born"]], mean(as.double(data$born[own])))
  expect_equal(means[["stay"]], 1.5 * mean((rows %% 2)[own]))
})

test_that("a column of other things is refused only if it is used", {
  data <- study
  data$tags <- as.list(rows)
  expect_error(quick(data), '"tags" holds values of type list', class = "bnnw_invalid_data")
  expect_identical(nobs(quick(data, covariates = "age")), 300)
})
