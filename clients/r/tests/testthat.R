library(testthat)
library(bnnw)

test_check("bnnw")
