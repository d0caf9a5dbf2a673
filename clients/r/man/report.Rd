\name{report}
\alias{report}
\title{Write a result up}
\description{The question, sample, estimates, diagnostics and methods, as a journal asks for them.}
\usage{
report(result, file = NULL, format = NULL, treatment = NULL, comparisons = list(),
       source = NULL, code = NULL)
}
\arguments{
\item{result}{A result of \code{\link{estimate}}.}
\item{file}{Where to save it. A file of that name is replaced.}
\item{format}{\code{"html"}, \code{"markdown"} or \code{"latex"}. Default: by the file's ending, or
HTML without a file.}
\item{treatment}{The level or dose to lead with.}
\item{comparisons}{Other methods' results for the same question.}
\item{source}{Names the data.}
\item{code}{Code that repeats the analysis, to print at the end.}
}
\value{
The text, invisibly if it was saved. Printed, an HTML report opens in the viewer, and shows in
place in R Markdown, Quarto and Jupyter.
}
\examples{
if (nzchar(Sys.which("node"))) withAutoprint({
set.seed(1)
age <- rnorm(400)
study <- data.frame(age, course = age + rnorm(400) > 0)
study$pay <- study$course + age + rnorm(400)
fit <- estimate(study, treatment = "course", outcome = "pay", covariates = "age")
report(fit, file.path(tempdir(), "study.html"))
})
}
