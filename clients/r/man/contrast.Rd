\name{contrast}
\alias{contrast}
\alias{sensitivity}
\alias{predict_effects}
\title{Ask more of a result}
\description{
\code{contrast} gives a weighted sum of responses, with its interval from the joint draws.
\code{sensitivity} bounds each effect on the mean under a hidden confounder.
\code{predict_effects} gives the effect that a result with \code{targeting} predicts for each row
of a table. None fits anything.
}
\usage{
contrast(result, terms)
sensitivity(result, outcome_share, treatment_share, correlation = NULL, column = NULL,
            group = NULL)
predict_effects(result, data)
}
\arguments{
\item{result}{A result of \code{\link{estimate}}.}
\item{data}{A data frame with the covariates.}
\item{terms}{A data frame with the columns \code{treatment} and \code{weight}. It may name an
\code{estimand} and its \code{at}, and a subgroup's \code{column} and \code{group}.}
\item{outcome_share, treatment_share}{What the confounder explains of the variation that the
covariates leave in each, from 0 to below 1.}
\item{correlation}{From -1 to 1. Default: the worst case, 1.}
\item{column, group}{A subgroup. Default: the whole population.}
}
\value{A data frame. Predictions are a vector, or with over two levels a list of them.}
\examples{
if (nzchar(Sys.which("node"))) withAutoprint({
set.seed(1)
age <- rnorm(400)
study <- data.frame(age, course = age + rnorm(400) > 0)
study$pay <- study$course + age + rnorm(400)
fit <- estimate(study, treatment = "course", outcome = "pay", covariates = "age")
contrast(fit, data.frame(treatment = c(TRUE, FALSE), weight = c(1, -1)))
sensitivity(fit, outcome_share = 0.05, treatment_share = 0.05)
})
}
