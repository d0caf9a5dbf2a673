import { wrapped } from "./interface.mjs";

const ORIGIN = 'Written by "npm run build", from the description of the options.';

/** @param {import("./interface.mjs").Interface["options"]} options */
function parametersOf(options) {
  // Only these may be given by position, since new options come in anywhere.
  const leading = ["treatment", "outcome", "covariates"];
  const written = (/** @type {boolean} */ leads) =>
    options
      .filter(({ name }) => leading.includes(name) === leads)
      .map(({ name, required }) => (required ? name : `${name} = NULL`));
  const all = ["data", ...written(true), "...", ...written(false), "progress = interactive()"];
  return `(\n  ${all.join(",\n  ")}\n)`;
}

/** @param {import("./interface.mjs").Interface} described */
export function rSource({ options }) {
  return `# ${ORIGIN}
estimate <- function${parametersOf(options)} {
  options <- list(
${options.map(({ name }) => `    ${name} = ${name}`).join(",\n")}
  )
  run(data, with_others(options, ...), progress, match.call())
}
`;
}

/** @param {string} help */
const inRd = (help) =>
  wrapped(help.replace(/[%\\{}]/g, "\\$&").replace(/`(.+?)`/g, "\\code{$1}"), "  ").trim();

/** @param {import("./interface.mjs").Interface} described */
export function rHelp({ options, fields }) {
  const items = fields.map(({ name, help }) => `\\item{${name}}{${inRd(help)}}`);
  return String.raw`% ${ORIGIN}
\name{estimate}
\alias{estimate}
\alias{bnnw}
\title{Estimate what a treatment did}
\description{
Estimates what the treatment did to the outcome, by balanced neural networks weighting. Columns are
named in quotes. It runs in Node, which is found on \env{PATH} or named in \env{BNNW_NODE}.
}
\usage{
estimate${parametersOf(options)}
}
\arguments{
\item{data}{A data frame. Blank text is missing, and a \code{difftime} is taken in days.}
\item{...}{Must be empty. The options after it are given by their whole names.}
${options.map(({ name, help }) => `\\item{${name}}{${inRd(help)}}`).join("\n")}
\item{progress}{Whether to show progress, or a function of the stage and the share that is done.}
}
\value{
A list with \link[=bnnw_result]{the usual methods}. Its tables are data frames, and a part that does
not apply is \code{NULL}.
${items.join("\n")}
}
\section{Errors and warnings}{
Each has a \code{code} such as \code{"poor-overlap"}, the class \code{bnnw_error} or
\code{bnnw_warning}, and one for its code, such as \code{bnnw_poor_overlap}.
}
\seealso{\code{\link{contrast}}, \code{\link{sensitivity}}, \code{\link{report}}}
\examples{
set.seed(1)
age <- rnorm(400)
study <- data.frame(age, course = age + rnorm(400) > 0)
study$pay <- study$course + age + rnorm(400)
if (nzchar(Sys.which("node"))) estimate(study, "course", "pay", "age", quantiles = 0.5)
}
`;
}
