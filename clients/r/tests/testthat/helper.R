# A confounded sample whose true effect is 2.
study <- local({
  set.seed(1)
  age <- rnorm(300)
  course <- age + 2 * rnorm(300) > 0
  data.frame(course, pay = 2 * course + age + rnorm(300), age)
})
rows <- 0:299

quick <- function(data = study, treatment = "course", outcome = "pay", covariates = "rest", ...) {
  skip_if(!nzchar(Sys.which("node")), "Node is not on PATH")
  estimate(data, treatment, outcome, covariates, folds = 2, bootstrap = 199, workers = 0, ...)
}
