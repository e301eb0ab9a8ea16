sample_file <- function(name) {
  system.file("extdata", name, package = "noniid", mustWork = TRUE)
}

# The networks in a file of these lines, or of these bytes.
read_text <- function(content, ..., extension = ".txt") {
  file <- withr::local_tempfile(fileext = extension)
  writeBin(
    if (is.raw(content)) {
      content
    } else {
      charToRaw(enc2utf8(paste(content, collapse = "\n")))
    }, file
  )
  read_network(file, ...)
}

read_one <- function(...) {
  suppressMessages(read_text(...))[[1]]
}

# Rows A, B and C; the values are given row by row.
abc <- function(...) {
  with_labels(matrix(as.double(c(...)), 3, byrow = TRUE), LETTERS[1:3])
}

# Writes a UCINET pair and returns the header's path.
ucinet_files <- function(x, version = "V6404", envir = parent.frame()) {
  modern <- version != "DATE:"
  number <- function(x, size) {
    writeBin(as.integer(x), raw(), size = size, endian = "little")
  }
  labels <- lapply(unlist(dimnames(x)[c(2, 1, 3)]), function(label) {
    bytes <- iconv(
      enc2utf8(label), "UTF-8", if (modern) "UTF-16LE" else "CP1252",
      toRaw = TRUE
    )[[1]]
    c(number(length(bytes), 2), bytes)
  })
  stem <- file.path(withr::local_tempdir(.local_envir = envir), "net.##")
  writeBin(c(
    as.raw(5), charToRaw(version), number(1:5, 2), as.raw(7), number(3, 2),
    number(dim(x)[c(2, 1, 3)], if (modern) 4 else 2), as.raw(c(1, 84, 1, 1, 1)),
    unlist(labels)
  ), paste0(stem, "h"))
  values <- as.vector(aperm(replace(x, is.na(x), 1e38), c(2, 1, 3)))
  writeBin(values, paste0(stem, "d"), size = 4, endian = "little")
  paste0(stem, "h")
}
