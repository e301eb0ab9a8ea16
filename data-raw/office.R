# Writes the sample files in inst/extdata: an invented office, whose nodes are
# job titles. Needs noniid, igraph and openxlsx. Run from the package root.
library(noniid)

staff <- c(
  "Manager", "Deputy", "Clerk, senior", "Clerk 007", "Caf\u00e9 host", "Driver",
  "Porter", "Intern"
)
nodes <- data.frame(
  floor = rep(1:2, each = 4), tenure = c(12, 7.5, 9, 2, 4, 15, NA, 0.5),
  row.names = staff
)
advice <- matrix(0, 8, 8, dimnames = list(staff, staff))
lunch <- advice
advice[cbind(
  c(1, 2, 2, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 7),
  c(2, 1, 3, 1, 2, 1, 2, 3, 2, 6, 5, 7, 5, 6)
)] <-
  c(1, 3, 0.5, 2, 1, 1, 2, 3, 1, 2, 1, 1.5, 2, NA)
lunch[1:4, 1:4] <- lunch[5:7, 5:7] <- 1
diag(lunch) <- 0
office <- structure(list(advice = advice, lunch = lunch), nodes = nodes)
path <- function(name) file.path("inst/extdata", name)

write_network(advice, path("advice.csv"))
write_network(office[1:2], path("office.dl"))
write_network(office, path("office.paj"))

graph <- igraph::graph_from_adjacency_matrix(1 * (advice != 0 | is.na(advice)))
edges <- igraph::as_data_frame(graph)
edges$weight <- advice[as.matrix(edges)]
utils::write.csv(edges, path("advice-edges.csv"), row.names = FALSE)

book <- openxlsx::createWorkbook()
for (name in c("advice", "lunch", "nodes", "empty")) {
  openxlsx::addWorksheet(book, name)
}
openxlsx::writeData(book, "advice", "Who asks whom for advice")
openxlsx::writeData(
  book, "advice", advice, 2, 3,
  rowNames = TRUE, keepNA = TRUE, na.string = "NA"
)
openxlsx::writeData(book, "lunch", `diag<-`(lunch, NA), rowNames = TRUE)
openxlsx::writeData(book, "nodes", nodes, rowNames = TRUE)
book$core <- sub("<dc:creator>.*</dc:creator>", "", book$core)
openxlsx::saveWorkbook(book, path("office.xlsx"), overwrite = TRUE)
