\name{bnnw_result}
\alias{bnnw_result}
\alias{print.bnnw_result}
\alias{summary.bnnw_result}
\alias{coef.bnnw_result}
\alias{confint.bnnw_result}
\alias{tidy.bnnw_result}
\alias{tidy}
\alias{weights.bnnw_result}
\alias{nobs.bnnw_result}
\title{Read a result}
\description{The usual methods, for a result of \code{\link{estimate}}.}
\usage{
\method{print}{bnnw_result}(x, digits = 4, ...)
\method{summary}{bnnw_result}(object, ...)
\method{coef}{bnnw_result}(object, ...)
\method{confint}{bnnw_result}(object, parm, level = object$settings$confidence, ...)
\method{tidy}{bnnw_result}(x, table = "effects", conf.level = x$settings$confidence, ...)
\method{weights}{bnnw_result}(object, ...)
\method{nobs}{bnnw_result}(object, ...)
}
\arguments{
\item{x, object}{A result.}
\item{digits}{Significant digits.}
\item{parm}{Effects, by name or position. Default: all.}
\item{level, conf.level}{Must be the result's own. For another, estimate again with
\code{confidence}.}
\item{table}{Any table of estimates in the result, such as \code{"responses"} or \code{"subgroups"}.}
\item{...}{Not used.}
}
\value{
\code{summary} gives the estimates and the diagnostics as text. \code{coef} and \code{confint} give
the effects and their limits, and \code{tidy} a data frame with broom's column names.
\code{weights} gives the final weight of each row of the data, \code{NA} where it was dropped, and
\code{nobs} the number of rows used.
}
\examples{
if (nzchar(Sys.which("node"))) withAutoprint({
set.seed(1)
age <- rnorm(400)
study <- data.frame(age, course = age + rnorm(400) > 0)
study$pay <- study$course + age + rnorm(400)
fit <- estimate(study, treatment = "course", outcome = "pay", covariates = "age")
confint(fit)
tidy(fit, "responses")
study$weight <- weights(fit)
})
}
